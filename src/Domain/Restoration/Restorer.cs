using Deblur.Pixels;
using Deblur.Survey;

namespace Deblur.Restoration;

/// <summary>From a known kernel to a sharp picture. The result depends on the picture, the kernel, the light and the smoothing alone.</summary>
internal static class Restorer
{
    private const int FeatherReach = 1;

    public static Picture Restore(PictureSurvey survey, Kernel kernel, Light light, double smoothing, RunContext run, bool recoverDetail = true)
    {
        var picture = survey.Picture;
        if (kernel.IsPoint)
        {
            return picture;
        }

        var tiling = new Tiling(survey.Content, kernel);
        using var blur = new TileBlur(tiling.Fft, kernel, light, EffectiveNoise.Of(survey, kernel) * (float)smoothing);
        using var restorer = new TileRestorer(blur, recoverDetail);
        var colours = picture.IsGrey() ? 1 : picture.Colours;
        var samples = GC.AllocateUninitializedArray<ushort>(picture.Samples.Length);
        if (picture.HasAlpha || survey.Content != picture.Bounds)
        {
            picture.Samples.CopyTo(samples);
        }

        run.For(tiling.Tiles.Count, (index, part) =>
        {
            var tile = tiling.Tiles[index];
            using var observed = new TileObservation(picture, tile.Seen, colours, blur);
            using var sharp = restorer.Restore(observed, part);
            if (observed.Intruding is { } intruding)
            {
                KeepOriginal(sharp, intruding, picture, tile.Seen);
            }

            Write(sharp, tile, picture, samples);
        });
        return new Picture(samples, picture.Width, picture.Height, picture.Channels);
    }

    private static void KeepOriginal(Planes sharp, Plane where, Picture picture, Region seen)
    {
        using var share = where.BoxMean(FeatherReach);
        using var alpha = picture.HasAlpha ? picture.Channel(picture.Colours, seen) : null;
        if (alpha is not null)
        {
            share.Multiply(alpha);
        }

        for (var colour = 0; colour < sharp.Count; colour++)
        {
            using Plane change = picture.Channel(colour, seen), restored = sharp[colour].Crop(change.Bounds);
            change.AddScaled(restored, -1);
            change.Multiply(share);
            restored.AddScaled(change, 1);
            sharp[colour].Paste(restored, 0, 0);
        }
    }

    private static void Write(Planes sharp, Tile tile, Picture input, ushort[] samples)
    {
        var (kept, step) = (tile.Kept, input.Channels);
        sharp.ForEach(plane => plane.Clamp(0, 1));
        for (var y = kept.Y; y < kept.Y + kept.Height; y++)
        {
            var target = samples.AsSpan((y * input.Width + kept.X) * step, kept.Width * step);
            for (var colour = 0; colour < input.Colours; colour++)
            {
                var row = sharp[colour % sharp.Count].Row(y - tile.Seen.Y).Slice(kept.X - tile.Seen.X, kept.Width);
                for (int x = 0, i = colour; x < row.Length; x++, i += step)
                {
                    target[i] = (ushort)float.ConvertToIntegerNative<int>(row[x] * ushort.MaxValue + 0.5f);
                }
            }
        }
    }
}
