using Deblur.Pixels;
using Deblur.Survey;

namespace Deblur.Restoration;

/// <summary>Removes a layer that has a kernel at every place, tile by tile.</summary>
internal sealed class Deconvolver(PictureSurvey survey, BlurField blur, double smoothing = 1) : ILayerRestorer
{
    /// <summary>The learned restorer was trained on plain results with a smoothing in this range.</summary>
    public const double LeastTrainedSmoothing = 0.25, MostTrainedSmoothing = 8;

    private readonly int _colours = survey.Picture.IsGrey() ? 1 : survey.Picture.Colours;
    private readonly float _noise = EffectiveNoise.Of(survey, blur);

    public Picture Restore(Finish finish, RunContext run)
    {
        var tiling = new Tiling(survey.Content, blur);
        using var shared = blur.ChangePerPixel == 0 ? RestorerFor(finish, tiling.Fft, blur.Kernel) : null;
        var result = new TileBlender(survey.Picture);
        run.For(tiling.Tiles.Count, tiling.TilesAtOnce(run.Cores), (index, share) =>
        {
            var tile = tiling.Tiles[index];
            using var part = blur.Part?.Over(tile.Seen);
            if (part?.Max() == 0)
            {
                return;
            }

            using var own = shared is null ? RestorerFor(finish, tiling.Fft, KernelIn(tile.Kept)) : null;
            var restorer = shared ?? own!;
            using var observed = new TileObservation(survey.Picture, tile.Seen, part, _colours, restorer.Blur, share);
            using var sharp = restorer.Restore(observed, tile.Kept.RelativeTo(tile.Seen), share);
            result.Add(tile, sharp, observed.Changeable);
        });
        return result.Picture;
    }

    public Appraisal Try(Region seen, RunContext run) =>
        InWindow(seen, (restorer, observed) => restorer.Appraise(observed, seen, run), run);

    /// <summary>Does something with a window and a learned restorer that fits it.</summary>
    public T InWindow<T>(Region seen, Func<LearnedRestorer, TileObservation, T> use, RunContext run)
    {
        var kernel = KernelIn(seen);
        using var restorer = Learned(Tiling.FftFor(seen, (kernel.Width, kernel.Height)), kernel);
        using var part = blur.Part?.Over(seen);
        using var observed = new TileObservation(survey.Picture, seen, part, _colours, restorer.Blur, run);
        return use(restorer, observed);
    }

    private Kernel KernelIn(Region tile) =>
        blur.ChangePerPixel == 0 ? blur.Kernel : blur.Throughout.KernelAt(tile.X + tile.Width / 2, tile.Y + tile.Height / 2);

    private ITileRestorer RestorerFor(Finish finish, Fft fft, Kernel kernel) =>
        finish == Finish.Plain ? Plain(fft, kernel, smoothing) : Learned(fft, kernel);

    private PlainRestorer Plain(Fft fft, Kernel kernel, double factor) =>
        new(new TileBlur(fft, kernel, blur.Light, _noise * (float)factor) { IsSimple = blur.IsSimple, Grain = survey.Noise });

    private LearnedRestorer Learned(Fft fft, Kernel kernel) => new(
        Plain(fft, kernel, Math.Clamp(smoothing, LeastTrainedSmoothing, MostTrainedSmoothing)),
        new Circumstances(Softness.Of(smoothing), survey.CoarseNoise, blur.ChangePerPixel > 0, blur.Part is not null));
}
