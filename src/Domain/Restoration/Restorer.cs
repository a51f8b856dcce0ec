using Deblur.Pixels;

namespace Deblur.Restoration;

/// <summary>From a known kernel to a sharp picture. The result depends on the picture, the kernel, the light and the smoothing alone.</summary>
internal static class Restorer
{
    private const float LeastNoise = 0.004f;

    public static Picture Restore(Subject subject, Kernel kernel, Light light, double smoothing, Work work)
    {
        var picture = subject.Picture;
        if (kernel.Weights.Count(0) == kernel.Weights.Length - 1 && kernel[kernel.Width / 2, kernel.Height / 2] > 0)
        {
            return picture;
        }

        var tiling = new Tiling(picture.Width, picture.Height, kernel);
        var noise = Math.Max(LeastNoise, subject.Noise) * (float)smoothing;
        using var blur = new TileBlur(tiling.Fft, kernel, light, noise);
        using var restorer = new TileRestorer(blur);
        var colours = picture.IsGrey() ? 1 : picture.Colours;
        var samples = GC.AllocateUninitializedArray<ushort>(picture.Samples.Length);
        work.For(tiling.Tiles.Count, (index, part) =>
        {
            var tile = tiling.Tiles[index];
            using var observed = new TileObservation(picture, tile.Seen, colours, blur);
            using var sharp = restorer.Restore(observed, part);
            Write(sharp, tile, picture, samples);
        });
        return new Picture(samples, picture.Width, picture.Height, picture.Channels);
    }

    private static void Write(Planes sharp, Tile tile, Picture input, ushort[] samples)
    {
        var (kept, step) = (tile.Kept, input.Channels);
        sharp.ForEach(plane => plane.Clamp(0, 1));
        for (var y = kept.Y; y < kept.Y + kept.Height; y++)
        {
            var start = (y * input.Width + kept.X) * step;
            var target = samples.AsSpan(start, kept.Width * step);
            if (input.HasAlpha)
            {
                input.Samples.Span.Slice(start, target.Length).CopyTo(target);
            }

            for (var colour = 0; colour < input.Colours; colour++)
            {
                var row = sharp[colour % sharp.Count].Row(y - tile.Seen.Y).Slice(kept.X - tile.Seen.X, kept.Width);
                for (var x = 0; x < row.Length; x++)
                {
                    target[x * step + colour] = (ushort)float.ConvertToIntegerNative<int>(row[x] * ushort.MaxValue + 0.5f);
                }
            }
        }
    }
}
