namespace Deblur.Restoration;

/// <summary>Takes what was restored in a shrunken copy back to the picture's own size.</summary>
internal static class Enlarging
{
    // The share of the input's finer detail that is kept where the picture was restored. It is mostly noise, and blur that is left.
    private const float KeptDetail = 0.3f;

    // In the copy's pixels: the rows that a thread enlarges at a time, and how far beyond them the filter looks.
    private const int BandRows = 32, Margin = 4;

    /// <param name="picture">The input.</param>
    /// <param name="shrunk">Its copy.</param>
    /// <param name="restored">That copy, restored. Where it is unchanged, so is the result.</param>
    /// <param name="shrink">The picture's pixels for each of the copy's, along a side.</param>
    /// <param name="run">The threads.</param>
    public static Picture Apply(Picture picture, Picture shrunk, Picture restored, int shrink, RunContext run)
    {
        var samples = picture.Samples.ToArray();
        var columns = (shrink * Margin)..(shrink * Margin + picture.Width);
        run.For((picture.Height + shrink * BandRows - 1) / (shrink * BandRows), (index, _) =>
        {
            run.ThrowIfCancelled();
            var band = new Region(0, index * BandRows, shrunk.Width + 1, BandRows).Grown(Margin);
            using Planes before = Read(shrunk, band), after = Read(restored, band);
            using var kept = KeptShares(before, after);
            using var keptInFull = kept.Resize(shrink * band.Width, shrink * band.Height);
            for (var channel = 0; channel < picture.Colours; channel++)
            {
                before[channel].Multiply(kept);
                after[channel].AddScaled(before[channel], -1);
                using var added = after[channel].Resize(keptInFull.Width, keptInFull.Height);
                var top = index * shrink * BandRows;
                for (var y = top; y < Math.Min(picture.Height, top + shrink * BandRows); y++)
                {
                    var row = y - top + shrink * Margin;
                    var line = samples.AsSpan(y * picture.Width * picture.Channels + channel);
                    Mix(line, picture.Channels, keptInFull.Row(row)[columns], added.Row(row)[columns]);
                }
            }
        });
        return new Picture(samples, picture.Width, picture.Height, picture.Channels);
    }

    // Edges repeat beyond the picture.
    private static Planes Read(Picture picture, Region region) => new(picture.Colours, channel =>
    {
        var plane = Plane.Uninitialised(region.Width, region.Height);
        var samples = picture.Samples.Span;
        for (var y = 0; y < region.Height; y++)
        {
            var first = Math.Clamp(region.Y + y, 0, picture.Height - 1) * picture.Width;
            var row = plane.Row(y);
            for (var x = 0; x < row.Length; x++)
            {
                row[x] = samples[(first + Math.Clamp(region.X + x, 0, picture.Width - 1)) * picture.Channels + channel];
            }
        }

        return plane;
    });

    // A border, a stamp, and whatever lies outside the blurred part were not touched, and keep all of their detail.
    private static Plane KeptShares(Planes before, Planes after)
    {
        var changed = Plane.Zeros(before[0].Width, before[0].Height);
        for (var channel = 0; channel < before.Count; channel++)
        {
            using var change = after[channel].Clone();
            change.AddScaled(before[channel], -1);
            changed.SetSumOfSquares(changed, change);
            changed.Threshold(0);
        }

        changed.Scale(KeptDetail - 1, 1);
        return changed;
    }

    private static void Mix(Span<ushort> samples, int step, Span<float> kept, Span<float> added)
    {
        for (var x = 0; x < kept.Length; x++)
        {
            samples[x * step] = (ushort)Math.Clamp(kept[x] * samples[x * step] + added[x] + 0.5f, 0, ushort.MaxValue);
        }
    }
}
