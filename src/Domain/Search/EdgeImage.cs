using System.Numerics;
using System.Runtime.CompilerServices;
using Deblur.Survey;

namespace Deblur.Search;

/// <summary>
/// The sharp picture's strong edges alone: the x with the least ‖k∗x − y‖² + λ‖∇x‖₀, by half-quadratic splitting (Xu, Zheng and Jia 2013).
/// </summary>
internal sealed class EdgeImage(ScaledWindow view) : IDisposable
{
    private const float FirstPenaltyPerWeight = 3f;
    private const float PenaltyGrowth = 2f;
    private const float LastPenalty = 8f;

    // The last step all but integrates the kept gradients: any shading left between them would only echo the old kernel.
    private const float FlatteningPenalty = 100f;

    // A kernel with more energy than this is next to a point, and pricing edges by it would leave none.
    private const float MostEnergy = 0.15f;

    // The least price of an edge, for each unit of the noise's variance.
    private const float WeightPerVariance = 3f;

    private readonly Plane _filled = view.Blurred.Clone(), _scratch = view.Fft.NewPlane(), _rows = Plane.Uninitialised(view.Fft.Width, 3);
    private readonly Spectrum _data = view.Fft.NewSpectrum(), _spectrum = view.Fft.NewSpectrum(), _solution = view.Fft.NewSpectrum();

    public Plane Edges { get; } = view.Fft.NewPlane();

    /// <summary>y − k∗x.</summary>
    public Plane Residual { get; } = view.Fft.NewPlane();

    /// <summary>λ. A blurred edge's energy is in proportion to the kernel's, so the price of an edge is too.</summary>
    public static float Price(float perEnergy, Plane kernel, ScaledWindow view) =>
        Math.Max(perEnergy * Math.Min(MostEnergy, (float)kernel.Dot(kernel)), WeightPerVariance * view.Noise * view.Noise);

    /// <param name="transfer">The kernel's.</param>
    /// <param name="weight">λ.</param>
    /// <param name="penalties">How many steps the splitting takes. Left out, as many as double the penalty each time.</param>
    public void Draw(Spectrum transfer, float weight, int? penalties = null)
    {
        using var power = transfer.Power();
        view.Fft.Forward(_filled, _data);
        _data.SetConjugateProduct(transfer, _data);
        _filled.Values.CopyTo(Edges.Values);
        var first = FirstPenaltyPerWeight * weight;
        var growth = penalties is { } count ? MathF.Pow(0.75f * LastPenalty / first, 1f / (count - 1)) : PenaltyGrowth;
        for (var penalty = first; penalty < LastPenalty; penalty *= growth)
        {
            // Ripples must dip under black, so forbidding that steadies the sketch.
            Edges.Clamp(0, float.MaxValue);
            KeepStrongGradients(weight / penalty);
            view.Fft.Forward(_scratch, _spectrum);
            var last = penalty * growth >= LastPenalty;
            Solve(power, last ? FlatteningPenalty : penalty);
            if (last)
            {
                _solution.SetProduct(transfer, _spectrum);
            }

            view.Fft.Inverse(_spectrum, Edges);
        }

        // What lies beyond the frame is unknown, so the next drawing takes it from this one.
        view.Fft.Inverse(_solution, Residual);
        for (var y = 0; y < _filled.Height; y++)
        {
            var start = y < view.Seen.Height ? view.Seen.Width : 0;
            Residual.Row(y)[start..].CopyTo(_filled.Row(y)[start..]);
        }

        // So is how far beyond white a clipped pixel was.
        if (view.Clipped is { } clipped)
        {
            Span<Vector<float>> filled = _filled.Vectors, seen = view.Blurred.Vectors, predicted = Residual.Vectors, lost = clipped.Vectors;
            for (var i = 0; i < filled.Length; i++)
            {
                filled[i] = Vector.ConditionalSelect(
                    Vector.GreaterThan(lost[i], Vector<float>.Zero), Vector.MaxNative(predicted[i], seen[i]), filled[i]);
            }
        }

        Residual.Scale(-1);
        Residual.AddScaled(_filled, 1);
    }

    public void Dispose() =>
        Array.ForEach<IDisposable>([_filled, _scratch, _rows, _data, _spectrum, _solution, Edges, Residual], part => part.Dispose());

    // Leaves the adjoint of the kept gradients in _scratch.
    private void KeepStrongGradients(float leastSquare)
    {
        var dx = _rows.Row(2);
        KeepRow(Edges.Height - 1, dx, _rows.Row(1), leastSquare);
        for (var y = 0; y < Edges.Height; y++)
        {
            KeepRow(y, dx, _rows.Row(y % 2), leastSquare);
            Differences.AdjointRow(dx, _rows.Row(y % 2), _rows.Row(1 - y % 2), _scratch.Row(y));
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void KeepRow(int y, Span<float> horizontal, Span<float> vertical, float leastSquare)
    {
        Differences.GradientRow(Edges, y, horizontal, vertical);
        Span<Vector<float>> dx = horizontal.Vectors(), dy = vertical.Vectors();
        for (var i = 0; i < dx.Length; i++)
        {
            var strong = Vector.GreaterThan<float>(dx[i] * dx[i] + dy[i] * dy[i], new Vector<float>(leastSquare));
            (dx[i], dy[i]) = (dx[i] & strong, dy[i] & strong);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Solve(Plane kernelPower, float penalty)
    {
        Span<Vector<float>> re = _spectrum.Re.Vectors, im = _spectrum.Im.Vectors, dataRe = _data.Re.Vectors, dataIm = _data.Im.Vectors;
        Span<Vector<float>> power = kernelPower.Vectors, laplacian = view.Laplacian.Vectors;
        for (var i = 0; i < re.Length; i++)
        {
            var inverse = Vector<float>.One / (power[i] + penalty * laplacian[i]);
            re[i] = inverse * (dataRe[i] + penalty * re[i]);
            im[i] = inverse * (dataIm[i] + penalty * im[i]);
        }
    }
}
