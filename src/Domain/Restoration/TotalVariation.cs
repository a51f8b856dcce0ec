using System.Numerics;
using System.Runtime.CompilerServices;
using Deblur.Pixels;

namespace Deblur.Restoration;

/// <summary>One channel's total variation problem, and how to solve it.</summary>
/// <param name="Seen">The blurred values.</param>
/// <param name="Under">The weight of each squared error where the reblurred estimate is under what was seen.</param>
/// <param name="Over">The same where it is over.</param>
/// <param name="PriorWeight">λ.</param>
internal sealed record VariationProblem(Plane Seen, Plane Under, Plane Over, float PriorWeight)
{
    /// <summary>
    /// Multiplies λ at each pixel. Null stands for the slope of the sRGB curve at the estimate, which suits linear light.
    /// </summary>
    public required Plane? LocalWeights { get; init; }

    public required float DataPenalty { get; init; }

    /// <summary>The length by which gradients shrink at each step: λ over the penalty of their split.</summary>
    public required float Threshold { get; init; }

    public required int Iterations { get; init; }

    /// <summary>The penalty of the split that keeps x from going under the floor, against that of the gradients.</summary>
    public float FloorPenalty { get; init; }

    /// <summary>The least that x may be at each pixel, if there is a limit.</summary>
    public Plane? Floor { get; init; }
}

/// <summary>
/// Minimises ½‖k∗x − y‖² + λ‖∇x‖, both weighted, by over-relaxed ADMM (Boyd et al. 2011, section 3.4.3). Splitting off k∗x makes the
/// data term pointwise (Almeida and Figueiredo 2013), which is where unknown borders, transparency, clipping and the noise of linear light
/// are dealt with.
/// </summary>
internal sealed class TotalVariation : IDisposable
{
    private const float Relaxation = 1.8f;

    private readonly VariationProblem _problem;
    private readonly TileBlur _blur;

    // Each split keeps a state s, from which its variable is prox(s), and the linear step aims at 2·prox(s) − s.
    private readonly Plane _dataState, _dataAim, _xState, _yState, _floorState, _gradientAim;

    // prox(s) = shrinkage · s for the gradients.
    private readonly Plane _shrinkage;
    private readonly Plane _rows;
    private readonly Spectrum _data, _prior;

    private TotalVariation(VariationProblem problem, TileBlur blur)
    {
        (_problem, _blur) = (problem, blur);
        int width = blur.Fft.Width, height = blur.Fft.Height;
        (_dataState, _dataAim, _gradientAim) = (problem.Seen.Clone(), problem.Seen.Clone(), blur.Fft.NewPlane());
        (_xState, _yState, _shrinkage) = (Plane.Zeros(width, height), Plane.Zeros(width, height), Plane.Zeros(width, height));
        _floorState = problem.Seen.Clone();
        (_rows, _data, _prior) = (Plane.Uninitialised(width, 5), blur.Fft.NewSpectrum(), blur.Fft.NewSpectrum());
    }

    public static Plane Solve(VariationProblem problem, TileBlur blur, RunContext run)
    {
        using var solver = new TotalVariation(problem, blur);
        var sharp = problem.Seen.Clone();
        for (var iteration = 0; iteration < problem.Iterations; iteration++)
        {
            run.Report((double)iteration / problem.Iterations);
            solver.ShrinkGradients(sharp, iteration == 0 ? 1 : Relaxation);
            if (problem.Floor is { } floor)
            {
                solver.KeepAbove(floor, sharp);
            }

            solver.SolveLinear(sharp);
            if (iteration + 1 < problem.Iterations)
            {
                solver.FitData();
            }
        }

        return sharp;
    }

    public void Dispose()
    {
        Array.ForEach([_dataState, _dataAim, _xState, _yState, _floorState, _gradientAim, _shrinkage, _rows], plane => plane.Dispose());
        _data.Dispose();
        _prior.Dispose();
    }

    // Leaves the transform of k∗x in _data.
    private void SolveLinear(Plane sharp)
    {
        _blur.Fft.Forward(_dataAim, _data);
        _blur.Fft.Forward(_gradientAim, _prior);
        Span<Vector<float>> dataRe = _data.Re.Vectors, dataIm = _data.Im.Vectors, priorRe = _prior.Re.Vectors, priorIm = _prior.Im.Vectors;
        Span<Vector<float>> transferRe = _blur.Transfer.Re.Vectors;
        Span<Vector<float>> transferIm = _blur.Transfer.Im.Vectors, laplacian = _blur.Laplacian.Vectors;
        var ratio = new Vector<float>(_problem.PriorWeight / _problem.Threshold / _problem.DataPenalty);
        var floor = new Vector<float>(_problem.FloorPenalty);
        for (var i = 0; i < laplacian.Length; i++)
        {
            Vector<float> kRe = transferRe[i], kIm = transferIm[i];
            Vector<float> inverse = Vector<float>.One / (kRe * kRe + kIm * kIm + ratio * (laplacian[i] + floor));
            var re = inverse * (kRe * dataRe[i] + kIm * dataIm[i] + ratio * priorRe[i]);
            var im = inverse * (kRe * dataIm[i] - kIm * dataRe[i] + ratio * priorIm[i]);
            (priorRe[i], priorIm[i]) = (re, im);
            (dataRe[i], dataIm[i]) = (kRe * re - kIm * im, kRe * im + kIm * re);
        }

        _blur.Fft.Inverse(_prior, sharp);
    }

    private void FitData()
    {
        // The gradients' aim is spent, so its plane can hold k∗x.
        _blur.Fft.Inverse(_data, _gradientAim);
        Span<Vector<float>> state = _dataState.Vectors, aim = _dataAim.Vectors, reblurred = _gradientAim.Vectors;
        Span<Vector<float>> seen = _problem.Seen.Vectors, under = _problem.Under.Vectors, over = _problem.Over.Vectors;
        var penalty = new Vector<float>(_problem.DataPenalty);
        for (var i = 0; i < state.Length; i++)
        {
            var s = state[i] + Relaxation * (reblurred[i] - 0.5f * (state[i] + aim[i]));
            var weight = Vector.ConditionalSelect(Vector.LessThan(s, seen[i]), under[i], over[i]);
            state[i] = s;
            aim[i] = s + 2 * weight / (weight + penalty) * (seen[i] - s);
        }
    }

    // Ripples in a shadow must dip under black, so forbidding that removes them. The aim joins the gradients', and costs no FFT.
    private void KeepAbove(Plane floor, Plane sharp)
    {
        Span<Vector<float>> state = _floorState.Vectors, x = sharp.Vectors, aim = _gradientAim.Vectors, least = floor.Vectors;
        var penalty = _problem.FloorPenalty;
        for (var i = 0; i < state.Length; i++)
        {
            state[i] += Relaxation * (x[i] - Vector.MaxNative(state[i], least[i]));
            aim[i] += penalty * (least[i] + Vector.Abs(state[i] - least[i]));
        }
    }

    // One pass down the rows, so that each is read from memory once. The first row needs the last, which wraps round to it.
    private void ShrinkGradients(Plane sharp, float relaxation)
    {
        Span<float> lastX = _rows.Row(0), lastY = _rows.Row(1), aimX = _rows.Row(2), aimAbove = lastY;
        var last = sharp.Height - 1;
        ShrinkRow(sharp, last, relaxation, lastX, lastY);
        for (var y = 0; y < last; y++)
        {
            var aimY = _rows.Row(3 + y % 2);
            ShrinkRow(sharp, y, relaxation, aimX, aimY);
            Differences.AdjointRow(aimX, aimY, aimAbove, _gradientAim.Row(y));
            aimAbove = aimY;
        }

        Differences.AdjointRow(lastX, lastY, aimAbove, _gradientAim.Row(last));
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void ShrinkRow(Plane sharp, int y, float relaxation, Span<float> aimX, Span<float> aimY)
    {
        Differences.GradientRow(sharp, y, aimX, aimY);
        Span<Vector<float>> dx = aimX.Vectors(), dy = aimY.Vectors(), shrinkage = _shrinkage.Row(y).Vectors();
        Span<Vector<float>> xState = _xState.Row(y).Vectors(), yState = _yState.Row(y).Vectors();
        var local = (_problem.LocalWeights ?? sharp).Row(y).Vectors();
        var (bySlope, length) = (_problem.LocalWeights is null, _problem.Threshold);
        for (var i = 0; i < dx.Length; i++)
        {
            var keep = Vector<float>.One - relaxation * shrinkage[i];
            Vector<float> sx = keep * xState[i] + relaxation * dx[i], sy = keep * yState[i] + relaxation * dy[i];
            var threshold = length * (bySlope ? Srgb.Slope(local[i]) : local[i]);
            var factor = Vector<float>.One - threshold / Vector.MaxNative(Vector.SquareRoot(sx * sx + sy * sy), threshold);
            (xState[i], yState[i], shrinkage[i]) = (sx, sy, factor);
            (dx[i], dy[i]) = ((2 * factor - Vector<float>.One) * sx, (2 * factor - Vector<float>.One) * sy);
        }
    }
}
