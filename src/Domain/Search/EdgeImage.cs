using System.Numerics;
using System.Runtime.CompilerServices;
using Deblur.Survey;

namespace Deblur.Search;

/// <summary>
/// Estimates a piecewise-flat sharp image that holds only the strong edges, also called the sketch. It is the x that minimises ‖k∗x − y‖² +
/// λ‖∇x‖₀, by half-quadratic splitting (Xu, Zheng and Jia 2013). Each step keeps the gradients whose square exceeds λ/β, solves for x, and
/// raises the splitting penalty β.
/// </summary>
internal sealed class EdgeImage(EstimationView view) : IDisposable
{
    // The first β, as a multiple of λ.
    private const float FirstPenaltyPerWeight = 3f;

    // The factor by which β grows at each step, unless the caller fixes the number of steps.
    private const float PenaltyGrowth = 2f;

    // The iteration ends when β reaches this value.
    private const float LastPenalty = 8f;

    // The β of the last solve. It is so large that x is almost the integral of the kept gradients: any shading left between the edges would
    // bias the next fit towards the current kernel.
    private const float FlatteningPenalty = 100f;

    // Cap on the kernel's energy ‖k‖² when λ is computed. A kernel above it is nearly a point, and a proportional λ would remove every
    // edge.
    private const float MostEnergy = 0.15f;

    // Lower limit on λ, as a multiple of the noise's variance.
    private const float WeightPerVariance = 3f;

    private readonly Plane _filled = view.Blurred.Clone(), _scratch = view.Fft.NewPlane(), _rows = Plane.Uninitialised(view.Fft.Width, 3);
    private readonly Spectrum _data = view.Fft.NewSpectrum(), _spectrum = view.Fft.NewSpectrum(), _solution = view.Fft.NewSpectrum();

    public Plane Edges { get; } = view.Fft.NewPlane();

    /// <summary>y − k∗x.</summary>
    public Plane Residual { get; } = view.Fft.NewPlane();

    /// <summary>
    /// The weight λ of the L0 term: <paramref name="perEnergy"/> times the kernel's energy ‖k‖², within limits. It is scaled in this way
    /// because a blurred edge's gradient energy is proportional to the kernel's energy.
    /// </summary>
    public static float Price(float perEnergy, Plane kernel, EstimationView view) =>
        Math.Max(perEnergy * Math.Min(MostEnergy, (float)kernel.Dot(kernel)), WeightPerVariance * view.Noise * view.Noise);

    /// <summary>Computes <see cref="Edges"/> and <see cref="Residual"/> for a kernel.</summary>
    /// <param name="transfer">The kernel's transfer function.</param>
    /// <param name="weight">λ, the weight of the L0 term.</param>
    /// <param name="penalties">The number of splitting steps. If null, β doubles at each step until it reaches its limit.</param>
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
            // Ringing in dark areas goes negative, so clamping at black damps it.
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

        // The padding was never observed, so fill it with the prediction k∗x for the next call.
        view.Fft.Inverse(_solution, Residual);
        for (var y = 0; y < _filled.Height; y++)
        {
            var start = y < view.Seen.Height ? view.Seen.Width : 0;
            Residual.Row(y)[start..].CopyTo(_filled.Row(y)[start..]);
        }

        // A clipped pixel is only a lower bound, so use the prediction there too wherever it is brighter.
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

    // Zeroes the gradients of Edges whose squared magnitude is at most leastSquare, and leaves ∇ᵀ of the result in _scratch.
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
