using System.Numerics;

namespace Deblur.Survey;

/// <summary>
/// Groups the frequencies of a spectrum into angular sectors. Long straight edges in a scene put narrow radial ridges into its spectrum,
/// which must not be mistaken for the effect of a blur.
/// </summary>
internal sealed class Directions
{
    // The number of sectors in 180°.
    private const int Sectors = 90;

    // Each sector's mean is shrunk towards the overall mean, which is given this fraction of an average sector's weight.
    private const float PriorWeight = 0.1f;

    private readonly byte[] _sectors;

    public Directions(Fft fft)
    {
        // fx / (|fx| + |fy|) is monotonic in the angle, which is all that binning needs, and is cheaper than an arctangent.
        using var turns = fft.Response((fx, fy) => MathF.CopySign(1, fy) * fx / (MathF.Abs(fx) + MathF.Abs(fy) + float.Epsilon));
        _sectors = new byte[turns.Length];
        var values = turns.Values;
        for (var i = 0; i < values.Length; i++)
        {
            _sectors[i] = (byte)((int)((values[i] + 1) * (Sectors / 2) + 0.5f) % Sectors);
        }
    }

    /// <summary>
    /// Replaces each value of a frequency response by the weighted mean of its sector, divided by the overall weighted mean.
    /// </summary>
    public void Average(Plane response, Plane weights)
    {
        // Each sector's weighted sum and its weight lie together, so that one addition serves both.
        Span<Vector2> sums = stackalloc Vector2[Sectors];
        Span<float> values = response.Values, weight = weights.Values, means = stackalloc float[Sectors];
        var sectors = _sectors;
        for (var i = 0; i < sectors.Length; i++)
        {
            sums[sectors[i]] += new Vector2(weight[i] * values[i], weight[i]);
        }

        var total = new Vector2(float.Epsilon);
        foreach (var sum in sums)
        {
            total += sum;
        }

        for (var sector = 0; sector < Sectors; sector++)
        {
            var shares = sums[sector] / total + new Vector2(PriorWeight / Sectors);
            means[sector] = shares.X / shares.Y;
        }

        for (var i = 0; i < sectors.Length; i++)
        {
            values[i] = means[sectors[i]];
        }
    }
}
