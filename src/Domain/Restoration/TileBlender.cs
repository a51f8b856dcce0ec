namespace Deblur.Restoration;

/// <summary>
/// Blends restored tiles into the output, from any thread. Each tile adds its weighted change to a copy of the input, in integer
/// arithmetic. The result therefore does not depend on the order of the tiles, and unchanged pixels keep their exact values.
/// </summary>
internal sealed class TileBlender(Picture input)
{
    private readonly ushort[] _samples = WithoutHidden(input);
    private readonly Lock _gate = new();

    public Picture Picture => new(_samples, input.Width, input.Height, input.Channels);

    /// <param name="tile">The tile's position and blending weights.</param>
    /// <param name="sharp">
    /// Its restored channels, with their origin at the top left of the tile's seen region. They are clamped in place to 0 to 1.
    /// </param>
    /// <param name="changeable">For each pixel of the seen region, the fraction of the change that is applied, from 0 to 1.</param>
    public void Add(Tile tile, Planes sharp, Plane changeable)
    {
        var (kept, step, alpha) = (tile.Kept, input.Channels, input.HasAlpha ? input.Colours : 0);
        sharp.ForEach(plane => plane.Clamp(0, 1));
        for (var y = 0; y < kept.Height; y++)
        {
            int start = ((kept.Y + y) * input.Width + kept.X) * step, row = kept.Y + y - tile.Seen.Y, left = kept.X - tile.Seen.X;
            var before = input.Samples.Span.Slice(start, kept.Width * step);
            Span<float> allowed = changeable.Row(row).Slice(left, kept.Width), across = tile.Across;
            var target = _samples.AsSpan(start, before.Length);
            var down = tile.Down[y];
            lock (_gate)
            {
                for (var colour = 0; colour < input.Colours; colour++)
                {
                    var after = sharp[colour % sharp.Count].Row(row).Slice(left, kept.Width);
                    for (int x = 0, i = colour; x < after.Length; x++, i += step)
                    {
                        // Each change is truncated towards zero, so that the sum over overlapping tiles stays within 16 bits.
                        var from = alpha > 0 && before[x * step + alpha] == 0 ? 0 : before[i];
                        var change = down * across[x] * allowed[x] * (after[x] * ushort.MaxValue - from);
                        target[i] += (ushort)float.ConvertToIntegerNative<int>(change);
                    }
                }
            }
        }
    }

    // Zeroes the colour of fully transparent pixels, so that it cannot affect the result, even through rounding.
    private static ushort[] WithoutHidden(Picture picture)
    {
        var samples = picture.Samples.ToArray();
        for (var i = 0; picture.HasAlpha && i < samples.Length; i += picture.Channels)
        {
            if (samples[i + picture.Colours] == 0)
            {
                samples.AsSpan(i, picture.Colours).Clear();
            }
        }

        return samples;
    }
}
