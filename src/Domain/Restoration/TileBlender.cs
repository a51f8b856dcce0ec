namespace Deblur.Restoration;

/// <summary>
/// Joins restored tiles, from any thread. Each adds its share of its change to a copy of the input, in whole numbers: the order then
/// cannot matter, and what no tile changes keeps its exact value.
/// </summary>
internal sealed class TileBlender(Picture input)
{
    private readonly ushort[] _samples = WithoutHidden(input);
    private readonly Lock _gate = new();

    public Picture Picture => new(_samples, input.Width, input.Height, input.Channels);

    /// <param name="tile">Where it goes.</param>
    /// <param name="sharp">Its channels, from the corner of what it saw; clamped here.</param>
    /// <param name="changeable">How far each pixel that it saw may change, from 0 to 1.</param>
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
                        // Rounding towards no change keeps the sum within range.
                        var from = alpha > 0 && before[x * step + alpha] == 0 ? 0 : before[i];
                        var change = down * across[x] * allowed[x] * (after[x] * ushort.MaxValue - from);
                        target[i] += (ushort)float.ConvertToIntegerNative<int>(change);
                    }
                }
            }
        }
    }

    // Whatever colour lies under transparent pixels must have no say, even in the rounding.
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
