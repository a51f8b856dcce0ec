namespace Deblur.Survey;

/// <summary>
/// Sorts a view's frequencies by direction. A scene's long straight edges put narrow ridges into its spectrum, one for each direction,
/// and these must not be taken for the blur's doing.
/// </summary>
internal sealed class Directions
{
    private const int Sectors = 90;

    // Each sector's mean is drawn towards the overall one, as if by this share of a sector's weight.
    private const float Doubt = 0.1f;

    private readonly byte[] _sectors;

    public Directions(Fft fft)
    {
        // The tangent's place on a square stands in for the angle, which is all that sorting needs.
        using var turns = fft.Response((fx, fy) => MathF.CopySign(1, fy) * fx / (MathF.Abs(fx) + MathF.Abs(fy) + float.Epsilon));
        _sectors = new byte[turns.Length];
        var values = turns.Values;
        for (var i = 0; i < values.Length; i++)
        {
            _sectors[i] = (byte)((int)((values[i] + 1) * (Sectors / 2) + 0.5f) % Sectors);
        }
    }

    /// <summary>Replaces each value of a response by the weighted mean of its direction, as a share of the overall mean.</summary>
    public void Average(Plane response, Plane weights)
    {
        Span<float> sums = stackalloc float[Sectors], counts = stackalloc float[Sectors];
        Span<float> values = response.Values, weight = weights.Values;
        for (var i = 0; i < _sectors.Length; i++)
        {
            sums[_sectors[i]] += weight[i] * values[i];
            counts[_sectors[i]] += weight[i];
        }

        float sum = float.Epsilon, count = float.Epsilon;
        for (var sector = 0; sector < Sectors; sector++)
        {
            (sum, count) = (sum + sums[sector], count + counts[sector]);
        }

        for (var sector = 0; sector < Sectors; sector++)
        {
            sums[sector] = (sums[sector] / sum + Doubt / Sectors) / (counts[sector] / count + Doubt / Sectors);
        }

        for (var i = 0; i < _sectors.Length; i++)
        {
            values[i] = sums[_sectors[i]];
        }
    }
}
