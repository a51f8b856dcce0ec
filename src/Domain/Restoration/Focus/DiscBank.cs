using System.Numerics;
using Deblur.Blurs;
using static Deblur.Networks.LocalContrast;

namespace Deblur.Restoration;

/// <summary>
/// Gentle deconvolutions by the disc of each step of a <see cref="DefocusBlur"/>, for tiles of one size. training/recipe/refocus.py has the
/// same filters.
/// </summary>
/// <param name="fft">The tiles'.</param>
/// <param name="caution">Multiplies the ridge of the Wiener filters. The networks were trained with 1.</param>
internal sealed class DiscBank(Fft fft, float caution = 1) : IDisposable
{
    // The ridge for each unit of roughness.
    private const float Ridge = 0.005f;

    // The width of a disc's rim: this many pixels, and this share of its radius.
    private const double Rim = 1, RimInRadii = 0.1;

    private readonly Planes _filters = new(DefocusBlur.LastStep, index => Filter(fft, DefocusBlur.RadiusOf(index + 1), caution * Ridge));

    public Fft Fft => fft;

    /// <summary>What the deconvolution of each step, from 1 on, adds to a tile's brightness.</summary>
    public Planes Changes(Plane brightness)
    {
        using var raised = brightness.Clone();
        raised.Scale(1, BlackLevel);
        using var light = raised.Clone();
        light.Multiply(raised);
        using var spectrum = fft.Forward(light);
        return _filters.Map(filter =>
        {
            using var filtered = spectrum.Clone();
            filtered.Multiply(filter);
            var change = fft.NewPlane();
            fft.Inverse(filtered, change);
            change.Clamp(BlackLevel * BlackLevel, (1 + BlackLevel) * (1 + BlackLevel));
            Span<Vector<float>> values = change.Vectors, before = raised.Vectors;
            for (var i = 0; i < values.Length; i++)
            {
                values[i] = Vector.SquareRoot(values[i]) - before[i];
            }

            return change;
        });
    }

    public void Dispose() => _filters.Dispose();

    private static Plane Filter(Fft fft, double radius, float ridge)
    {
        var (rim, reach) = (Rim + RimInRadii * radius, (int)(radius + (Rim + RimInRadii * radius) / 2));
        using var disc = Plane.From(2 * reach + 1, 2 * reach + 1, (x, y) =>
            (float)Math.Clamp((radius - double.Hypot(x - reach, y - reach)) / rim + 0.5, 0, 1));
        disc.Scale(1 / (float)disc.Sum());
        using var transfer = fft.Transfer(disc);
        var filter = fft.Laplacian();
        Span<Vector<float>> gains = filter.Vectors, passed = transfer.Re.Vectors;
        for (var i = 0; i < gains.Length; i++)
        {
            gains[i] = passed[i] / (passed[i] * passed[i] + ridge * gains[i]);
        }

        return filter;
    }
}
