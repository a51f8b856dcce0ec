using Deblur.Pixels;
using Deblur.Survey;

namespace Deblur.Restoration;

/// <summary>From any known blur to a sharp picture. The result depends on the picture, the blur, its light and the options alone.</summary>
internal sealed class Restorer(PictureSurvey survey, BlurField blur, double smoothing = 1)
{
    private const int LargeResult = 12 << 20;

    private readonly int _colours = survey.Picture.IsGrey() ? 1 : survey.Picture.Colours;

    /// <summary>The deviation of the noise that is allowed for.</summary>
    public float Noise { get; } = EffectiveNoise.Of(survey, blur) * (float)smoothing;

    public static Picture Restore(PictureSurvey survey, BlurField blur, DeblurOptions options, RunContext run)
    {
        if (blur.IsNone)
        {
            return survey.Picture;
        }

        var shrink = blur.WorkingShrink;
        if (shrink == 1)
        {
            return new Restorer(survey, blur, options.Smoothing).Restore(options.Finish, run);
        }

        using var copy = survey.Shrunk(shrink, run.Part(0, 0));
        var restored = Restore(copy, blur.Shrunk(shrink).In(blur.Light), options, run);
        return Enlarging.Apply(survey.Picture, copy.Picture, restored, shrink, run.Part(1, 1));
    }

    /// <summary>Restores one tile plainly, to see what comes of it.</summary>
    public TileClues Try(Region seen, RunContext run)
    {
        var kernel = KernelIn(seen);
        using var restorer = RestorerFor(Tiling.FftFor(seen, kernel), kernel);
        using var part = blur.Part?.Over(seen);
        using var observed = new TileObservation(survey.Picture, seen, part, _colours, restorer.Blur, run);
        return restorer.Clues(observed, run);
    }

    public Kernel KernelIn(Region tile) =>
        blur.ChangePerPixel == 0 ? blur.Kernel : blur.Throughout.KernelAt(tile.X + tile.Width / 2, tile.Y + tile.Height / 2);

    private Picture Restore(Finish finish, RunContext run)
    {
        // The estimate's arrays are too small for the finish. Making a result this large brings on a collection, which can then free them.
        if (finish == Finish.Learned && survey.Picture.Samples.Length > LargeResult)
        {
            BufferPool.DropIdle();
        }

        var tiling = new Tiling(survey.Content, blur);
        using var shared = blur.ChangePerPixel == 0 ? RestorerFor(tiling.Fft, blur.Kernel) : null;
        var result = new TileBlender(survey.Picture);
        run.For(tiling.Tiles.Count, (index, share) =>
        {
            var tile = tiling.Tiles[index];
            using var part = blur.Part?.Over(tile.Seen);
            if (part?.Max() == 0)
            {
                return;
            }

            using var own = shared is null ? RestorerFor(tiling.Fft, KernelIn(tile.Kept)) : null;
            var restorer = shared ?? own!;
            using var observed = new TileObservation(survey.Picture, tile.Seen, part, _colours, restorer.Blur, share);
            using var sharp = restorer.Restore(observed, finish, (float)smoothing, share);
            result.Add(tile, sharp, observed.Changeable);
        });
        return result.Picture;
    }

    private TileRestorer RestorerFor(Fft fft, Kernel kernel) =>
        new(new TileBlur(fft, kernel, blur.Light, Noise) { IsSimple = blur.IsSimple, Grain = survey.Noise });
}
