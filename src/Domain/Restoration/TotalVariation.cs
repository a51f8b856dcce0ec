using System.Numerics;
using Deblur.Pixels;

namespace Deblur.Restoration;

/// <summary>
/// Minimises ½‖k∗x − y‖²_w + λ‖∇x‖ by over-relaxed ADMM, with the colours sharing their edges. Splitting off k∗x makes the data term
/// pointwise, which is where unknown borders, transparency, clipping and the noise of linear light are dealt with.
/// </summary>
internal sealed class TotalVariation : IDisposable
{
    private const int Iterations = 20;
    private const float Relaxation = 1.7f;
    private const float WeightPerNoise = 0.09f;
    private const float DataPenalty = 0.2f;
    private const float GradientPenaltyPerWeight = 15f;
    private const float LinearPenalty = 1.5f;

    private readonly TileObservation _observed;
    private readonly TileBlur _blur;
    private readonly float _dataPenalty, _gradientPenalty, _threshold;

    // Each split keeps one state s, from which its variable is prox(s), and what the linear step aims at is 2·prox(s) − s.
    private readonly Planes _dataStates, _dataAims, _xStates, _yStates, _gradientAims;

    // prox(s) = shrinkage · s for the gradients.
    private readonly Plane _shrinkage;
    private readonly Plane _inverse, _reblurred, _rows;
    private readonly Spectrum _data, _prior;

    private TotalVariation(TileObservation observed, TileBlur blur)
    {
        (_observed, _blur) = (observed, blur);
        var weight = WeightPerNoise * blur.Noise * MathF.Sqrt(observed.Values.Count);
        var scale = blur.Light == Light.Linear ? LinearPenalty : 1;
        (_dataPenalty, _gradientPenalty) = (scale * DataPenalty, scale * GradientPenaltyPerWeight * WeightPerNoise * blur.Noise);
        _threshold = weight / _gradientPenalty;

        (_dataStates, _dataAims) = (observed.Values.Map(plane => plane.Clone()), observed.Values.Map(plane => plane.Clone()));
        (_xStates, _yStates, _gradientAims) = (observed.Values.Map(Zeros), observed.Values.Map(Zeros), observed.Values.Map(Zeros));
        (_shrinkage, _reblurred, _rows) = (Zeros(observed.Known), blur.Fft.NewPlane(), Plane.Uninitialised(blur.Fft.Width, 4));
        (_data, _prior) = (blur.Fft.NewSpectrum(), blur.Fft.NewSpectrum());
        _inverse = blur.Power.Like();
        Span<Vector<float>> inverse = _inverse.Vectors, power = blur.Power.Vectors, laplacian = blur.Laplacian.Vectors;
        for (var i = 0; i < inverse.Length; i++)
        {
            inverse[i] = Vector<float>.One / (power[i] + _gradientPenalty / _dataPenalty * laplacian[i]);
        }

        static Plane Zeros(Plane like) => Plane.Zeros(like.Width, like.Height);
    }

    /// <summary>The sharp tile, in the light of the blur.</summary>
    public static Planes Restore(TileObservation observed, TileBlur blur, Work work)
    {
        using var solver = new TotalVariation(observed, blur);
        var sharp = observed.Values.Map(plane => plane.Clone());
        for (var iteration = 0; iteration < Iterations; iteration++)
        {
            work.Report((double)iteration / Iterations);
            solver.ShrinkGradients(sharp, iteration == 0 ? 1 : Relaxation);
            for (var colour = 0; colour < sharp.Count; colour++)
            {
                solver.SolveLinear(colour, sharp[colour]);
                solver.FitData(colour);
            }
        }

        return sharp;
    }

    public void Dispose()
    {
        foreach (var part in (IDisposable[])[_dataStates, _dataAims, _xStates, _yStates, _gradientAims, _shrinkage, _inverse, _reblurred, _rows, _data, _prior])
        {
            part.Dispose();
        }
    }

    private void SolveLinear(int colour, Plane sharp)
    {
        _blur.Fft.Forward(_dataAims[colour], _data);
        _blur.Fft.Forward(_gradientAims[colour], _prior);
        Span<Vector<float>> dataRe = _data.Re.Vectors, dataIm = _data.Im.Vectors, priorRe = _prior.Re.Vectors, priorIm = _prior.Im.Vectors;
        Span<Vector<float>> kRe = _blur.Transfer.Re.Vectors, kIm = _blur.Transfer.Im.Vectors, inverse = _inverse.Vectors;
        var ratio = _gradientPenalty / _dataPenalty;
        for (var i = 0; i < inverse.Length; i++)
        {
            var re = inverse[i] * (kRe[i] * dataRe[i] + kIm[i] * dataIm[i] + ratio * priorRe[i]);
            var im = inverse[i] * (kRe[i] * dataIm[i] - kIm[i] * dataRe[i] + ratio * priorIm[i]);
            (priorRe[i], priorIm[i]) = (re, im);
            (dataRe[i], dataIm[i]) = (kRe[i] * re - kIm[i] * im, kRe[i] * im + kIm[i] * re);
        }

        _blur.Fft.Inverse(_prior, sharp);
        _blur.Fft.Inverse(_data, _reblurred);
    }

    private void FitData(int colour)
    {
        Span<Vector<float>> state = _dataStates[colour].Vectors, aim = _dataAims[colour].Vectors, reblurred = _reblurred.Vectors;
        Span<Vector<float>> seen = _observed.Values[colour].Vectors, known = _observed.Known.Vectors;
        Vector<float> penalty = new(_dataPenalty), ceiling = new(_observed.Ceiling);
        var linear = _blur.Light == Light.Linear;
        for (var i = 0; i < state.Length; i++)
        {
            var s = state[i] + Relaxation * (reblurred[i] - 0.5f * (state[i] + aim[i]));
            var weight = known[i];
            if (linear)
            {
                var slope = Srgb.Slope(seen[i]);
                var satisfied = Vector.GreaterThanOrEqual(seen[i], ceiling) & Vector.GreaterThan(s, seen[i]);
                weight = Vector.ConditionalSelect(satisfied, Vector<float>.Zero, weight * slope * slope);
            }

            state[i] = s;
            aim[i] = s + 2 * weight / (weight + penalty) * (seen[i] - s);
        }
    }

    // One pass down the rows, so that each is read from memory once.
    private void ShrinkGradients(Planes sharp, float relaxation)
    {
        var last = _shrinkage.Height - 1;
        ShrinkRow(sharp, last, relaxation);
        for (var y = 0; y <= last; y++)
        {
            if (y < last)
            {
                ShrinkRow(sharp, y, relaxation);
            }

            for (var colour = 0; colour < sharp.Count; colour++)
            {
                AimRow(colour, y, y == 0 ? last : y - 1);
            }
        }
    }

    private void ShrinkRow(Planes sharp, int y, float relaxation)
    {
        Span<Vector<float>> dx = _rows.Row(0).Vectors(), dy = _rows.Row(1).Vectors(), squares = _rows.Row(2).Vectors();
        var shrinkage = _shrinkage.Row(y).Vectors();
        squares.Clear();
        for (var colour = 0; colour < sharp.Count; colour++)
        {
            Differences.GradientRow(sharp[colour], y, _rows.Row(0), _rows.Row(1));
            Span<Vector<float>> xState = _xStates[colour].Row(y).Vectors(), yState = _yStates[colour].Row(y).Vectors();
            for (var i = 0; i < squares.Length; i++)
            {
                var keep = Vector<float>.One - relaxation * shrinkage[i];
                Vector<float> sx = keep * xState[i] + relaxation * dx[i], sy = keep * yState[i] + relaxation * dy[i];
                (xState[i], yState[i]) = (sx, sy);
                squares[i] += sx * sx + sy * sy;
            }
        }

        // In linear light the prior is scaled to what the eye sees, by the middle colour's brightness.
        var brightness = sharp[sharp.Count / 2].Row(y).Vectors();
        var linear = _blur.Light == Light.Linear;
        for (var i = 0; i < squares.Length; i++)
        {
            var threshold = _threshold * (linear ? Srgb.Slope(brightness[i]) : Vector<float>.One);
            shrinkage[i] = Vector<float>.One - threshold / Vector.MaxNative(Vector.SquareRoot(squares[i]), threshold);
        }
    }

    private void AimRow(int colour, int y, int yAbove)
    {
        Span<Vector<float>> aimX = _rows.Row(0).Vectors(), aimY = _rows.Row(1).Vectors(), aimAbove = _rows.Row(2).Vectors();
        Span<Vector<float>> xState = _xStates[colour].Row(y).Vectors(), yState = _yStates[colour].Row(y).Vectors();
        Span<Vector<float>> here = _shrinkage.Row(y).Vectors(), above = _shrinkage.Row(yAbove).Vectors();
        var stateAbove = _yStates[colour].Row(yAbove).Vectors();
        for (var i = 0; i < here.Length; i++)
        {
            var reflect = 2 * here[i] - Vector<float>.One;
            (aimX[i], aimY[i]) = (reflect * xState[i], reflect * yState[i]);
            aimAbove[i] = (2 * above[i] - Vector<float>.One) * stateAbove[i];
        }

        Differences.AdjointRow(_rows.Row(0), _rows.Row(1), _rows.Row(2), _gradientAims[colour].Row(y));
    }
}
