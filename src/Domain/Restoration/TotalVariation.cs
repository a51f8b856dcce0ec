using System.Numerics;
using System.Runtime.CompilerServices;
using Deblur.Pixels;

namespace Deblur.Restoration;

/// <summary>A total variation deconvolution problem for one channel, with its solver settings.</summary>
/// <param name="Seen">The blurred values.</param>
/// <param name="Under">The weight of each pixel's squared error where the reblurred estimate k∗x is below the observed value.</param>
/// <param name="Over">The weight where k∗x is above it. A clipped pixel is only a lower bound, so it gets little weight here.</param>
/// <param name="PriorWeight">λ, the weight of the total variation term.</param>
internal sealed record VariationProblem(Plane Seen, Plane Under, Plane Over, float PriorWeight)
{
    /// <summary>
    /// Multiplies λ at each pixel. Null stands for the slope of the sRGB curve at the estimate, which suits linear light.
    /// </summary>
    public required Plane? LocalWeights { get; init; }

    /// <summary>The ADMM penalty parameter of the split for k∗x.</summary>
    public required float DataPenalty { get; init; }

    /// <summary>The soft threshold on the gradients' magnitude: λ divided by the ADMM penalty parameter of their split.</summary>
    public required float Threshold { get; init; }

    public required int Iterations { get; init; }

    /// <summary>
    /// The ADMM penalty parameter of the split that enforces <see cref="Floor"/>, relative to that of the gradients' split.
    /// </summary>
    public float FloorPenalty { get; init; }

    /// <summary>An optional lower bound on x at each pixel.</summary>
    public Plane? Floor { get; init; }
}

/// <summary>
/// Minimises ½‖k∗x − y‖² + λ‖∇x‖, both weighted, by over-relaxed ADMM (Boyd et al. 2011, section 3.4.3). Splitting off k∗x makes the
/// data term pointwise (Almeida and Figueiredo 2013), which is where unknown borders, transparency, clipping and the noise of linear light
/// are dealt with.
/// </summary>
internal sealed class TotalVariation : IDisposable
{
    // ADMM's over-relaxation parameter. 1 is plain ADMM, and it must stay below 2.
    private const float Relaxation = 1.8f;

    private readonly VariationProblem _problem;
    private readonly TileBlur _blur;

    // ADMM is written in its Douglas-Rachford form. Each split (data, gradients and floor) stores one state s. Its auxiliary variable is
    // prox(s), and the target of the linear solve is the reflection 2·prox(s) − s.
    private readonly Plane _dataState, _dataTarget, _xState, _yState, _floorState, _priorTarget;

    // The soft threshold's factor at each pixel, from 0 to 1: for the gradients, prox(s) = shrinkage · s.
    private readonly Plane _shrinkage;
    private readonly Plane _rows;
    private readonly Spectrum _data, _prior;

    private TotalVariation(VariationProblem problem, TileBlur blur)
    {
        (_problem, _blur) = (problem, blur);
        int width = blur.Fft.Width, height = blur.Fft.Height;
        (_dataState, _dataTarget, _priorTarget) = (problem.Seen.Clone(), problem.Seen.Clone(), blur.Fft.NewPlane());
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
        Array.ForEach([_dataState, _dataTarget, _xState, _yState, _floorState, _priorTarget, _shrinkage, _rows], plane => plane.Dispose());
        _data.Dispose();
        _prior.Dispose();
    }

    // Solves for x in the Fourier domain, by least squares against all the targets. Leaves the transform of k∗x in _data.
    private void SolveLinear(Plane sharp)
    {
        _blur.Fft.Forward(_dataTarget, _data);
        _blur.Fft.Forward(_priorTarget, _prior);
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
        // The prior's target is not needed again in this iteration, so its plane is reused for k∗x.
        _blur.Fft.Inverse(_data, _priorTarget);
        Span<Vector<float>> state = _dataState.Vectors, target = _dataTarget.Vectors, reblurred = _priorTarget.Vectors;
        Span<Vector<float>> seen = _problem.Seen.Vectors, under = _problem.Under.Vectors, over = _problem.Over.Vectors;
        var penalty = new Vector<float>(_problem.DataPenalty);
        for (var i = 0; i < state.Length; i++)
        {
            var s = state[i] + Relaxation * (reblurred[i] - 0.5f * (state[i] + target[i]));
            var weight = Vector.ConditionalSelect(Vector.LessThan(s, seen[i]), under[i], over[i]);
            state[i] = s;
            target[i] = s + 2 * weight / (weight + penalty) * (seen[i] - s);
        }
    }

    // Enforces x ≥ floor. Ringing in a shadow swings below black, so the bound suppresses it. This split's target is added to that of the
    // gradients, so it needs no FFT of its own.
    private void KeepAbove(Plane floor, Plane sharp)
    {
        Span<Vector<float>> state = _floorState.Vectors, x = sharp.Vectors, target = _priorTarget.Vectors, least = floor.Vectors;
        var penalty = _problem.FloorPenalty;
        for (var i = 0; i < state.Length; i++)
        {
            state[i] += Relaxation * (x[i] - Vector.MaxNative(state[i], least[i]));
            target[i] += penalty * (least[i] + Vector.Abs(state[i] - least[i]));
        }
    }

    // One pass down the rows, so that each is read from memory once. The first row needs the last, which wraps round to it.
    private void ShrinkGradients(Plane sharp, float relaxation)
    {
        Span<float> lastX = _rows.Row(0), lastY = _rows.Row(1), targetX = _rows.Row(2), targetAbove = lastY;
        var last = sharp.Height - 1;
        ShrinkRow(sharp, last, relaxation, lastX, lastY);
        for (var y = 0; y < last; y++)
        {
            var targetY = _rows.Row(3 + y % 2);
            ShrinkRow(sharp, y, relaxation, targetX, targetY);
            Differences.AdjointRow(targetX, targetY, targetAbove, _priorTarget.Row(y));
            targetAbove = targetY;
        }

        Differences.AdjointRow(lastX, lastY, targetAbove, _priorTarget.Row(last));
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void ShrinkRow(Plane sharp, int y, float relaxation, Span<float> targetX, Span<float> targetY)
    {
        Differences.GradientRow(sharp, y, targetX, targetY);
        Span<Vector<float>> dx = targetX.Vectors(), dy = targetY.Vectors(), shrinkage = _shrinkage.Row(y).Vectors();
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
