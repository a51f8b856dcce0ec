using Deblur.Pixels;
using Deblur.Survey;

namespace Deblur.Restoration;

/// <summary>From any known blur to a sharp picture. The result depends on the picture, the blur, its light and the smoothing alone.</summary>
internal static class Restorer
{
    public static Picture Restore(PictureSurvey survey, BlurField blur, double smoothing, RunContext run, bool recoverDetail = true)
    {
        var picture = survey.Picture;
        if (blur.IsNone)
        {
            return picture;
        }

        var tiling = new Tiling(survey.Content, blur);
        var noise = EffectiveNoise.Of(survey, blur) * (float)smoothing;
        using var shared = blur.ChangePerPixel == 0 ? RestorerFor(blur.Kernel) : null;
        var colours = picture.IsGrey() ? 1 : picture.Colours;
        var result = new TileBlender(picture);
        run.For(tiling.Tiles.Count, (index, share) =>
        {
            var (tile, kept) = (tiling.Tiles[index], tiling.Tiles[index].Kept);
            using var part = blur.Part?.Over(tile.Seen);
            if (part?.Max() == 0)
            {
                return;
            }

            using var own = shared is null ? RestorerFor(blur.Throughout.KernelAt(kept.X + kept.Width / 2, kept.Y + kept.Height / 2)) : null;
            var restorer = shared ?? own!;
            using var observed = new TileObservation(picture, tile.Seen, part, colours, restorer.Blur, share);
            using var sharp = restorer.Restore(observed, share);
            result.Add(tile, sharp, observed.Changeable);
        });
        return result.Picture;

        TileRestorer RestorerFor(Kernel kernel) =>
            new(new TileBlur(tiling.Fft, kernel, blur.Light, noise) { IsSimple = blur.IsSimple, Grain = survey.Noise }, recoverDetail);
    }
}
