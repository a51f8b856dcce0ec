using System.Numerics;

namespace Deblur.Restoration;

/// <summary>Pixels whose values must have no say in a restoration: transparent, printed over, or outside the blurred part.</summary>
internal static class Unknowns
{
    // In pixels each way: where known values are taken from.
    private const int FillReach = 12;

    // Where a smaller share than this is known nearby, the mean of the whole tile takes over.
    private const float FillDoubt = 1e-3f;

    /// <summary>Replaces each unknown value by the known ones nearby. If asked, so is a part of a value that is partly known.</summary>
    public static void Fill(Planes channels, Plane known, bool partly = false)
    {
        using var nearShares = known.BoxMean(FillReach);
        channels.ForEach(values =>
        {
            using var weighted = values.Clone();
            weighted.Multiply(known);
            using var nearSums = weighted.BoxMean(FillReach);
            Vector<float> doubt = new(FillDoubt), mean = new((float)(weighted.Sum() / (known.Sum() + FillDoubt)));
            Span<Vector<float>> value = values.Vectors, trust = known.Vectors, sums = nearSums.Vectors, shares = nearShares.Vectors;
            for (var i = 0; i < value.Length; i++)
            {
                var filled = (sums[i] + doubt * mean) / (shares[i] + doubt);
                var kept = partly ? filled + Vector.SquareRoot(trust[i]) * (value[i] - filled) : value[i];
                value[i] = Vector.ConditionalSelect(Vector.GreaterThan(trust[i], Vector<float>.Zero), kept, filled);
            }
        });
    }
}
