using Deblur.Kernels;
using Deblur.Restoration;
using Deblur.Survey;

namespace Deblur.Decision;

/// <summary>Tries blurs on windows from all over one picture. A layer that several blurs share is tried once.</summary>
internal sealed class Trials(PictureSurvey survey)
{
    // In pixels: the side of a window, of one that is alone, and of the least cell that gets a window of its own.
    private const int WindowSide = 112, LoneWindowSide = 176, LeastCellSide = 150;

    // A window is at least this many kernels wide.
    private const double WindowInKernels = 1.5;

    // The windows along a side, and along one of more than so many pixels.
    private const int MostAcross = 2, MostAcrossLarge = 3, LargeSide = 1400;

    // The softest window is chosen from a grid of at most this many each way.
    private const int SoftPlacesAcross = 12;

    // In pixels. The network sees a few dozen, and takes the mending of a longer blur for harm. So such a blur is tried in a smaller
    // picture, where it has about this spread.
    private const double TriedSpread = 9;

    // In pixels: the whole area is tried in a copy that is about as large as a square of this side.
    private const int OverallSide = 170;

    // In pixels. A copy can be larger, since it is shrunk by a whole factor and may be narrow. Then a window of this side stands for it.
    private const int MostOverallSide = 220;

    private readonly List<(BlurField Layer, TrialWindow[] Close, TrialWindow[] Overall)> _tried = [];

    /// <summary>
    /// The trial in windows, and that of the whole area in a small copy. Only the second shows what is left of a blur that is longer than
    /// the one that was tried. It is null for a defocus that varies, which exists at one scale alone.
    /// </summary>
    public (Trial Close, Trial? Overall) Of(BlurField blur, RunContext run)
    {
        foreach (var layer in blur.Layers.Where(layer => !_tried.Exists(one => one.Layer.IsSameAs(layer))))
        {
            _tried.Add((layer, Try(layer, run), layer.IsDefocus ? [] : [TryOverall(layer, run)]));
        }

        var tried = blur.Layers.Select(layer => _tried.Find(one => one.Layer.IsSameAs(layer))).ToArray();
        TrialWindow[] close = [.. tried.SelectMany(one => one.Close)], overall = [.. tried.SelectMany(one => one.Overall)];
        return (new Trial(close), blur.IsDefocus ? null : new Trial(overall));
    }

    // The most telling window of each cell of a grid. Where the focus varies those are the sharpest places, so the softest is tried too.
    private static Region[] Windows(PictureSurvey inside, int kernelSize, bool isOutOfFocus)
    {
        int across = Count(inside.Area.Width), down = Count(inside.Area.Height);
        var side = Math.Max(across * down == 1 ? LoneWindowSide : WindowSide, (int)(WindowInKernels * kernelSize));
        var telling = inside.Area.Cells(across, down).Select(cell => inside.Within(cell).Window(side));
        return isOutOfFocus ? [.. telling, Softest(inside)] : [.. telling];

        static int Count(int length) => Math.Clamp(length / LeastCellSide, 1, length > LargeSide ? MostAcrossLarge : MostAcross);
    }

    private static Region Softest(PictureSurvey inside)
    {
        var (map, area) = (inside.Check.Map.Grid, inside.Area);
        return area.Spread(Math.Min(WindowSide, Math.Min(area.Width, area.Height)), SoftPlacesAcross)
            .MaxBy(place => map.Within(place, null).Mean() is var seen ? seen.BlurredDetail * seen.Size : 0);
    }

    private TrialWindow[] Try(BlurField layer, RunContext run)
    {
        var inside = layer.Changed is { } part && survey.Within(part) is { IsTooSmall: false } confined ? confined : survey;
        using var weights = layer.Kernel.ToPlane();
        var most = layer.IsDefocus ? 1 : Math.Max(1, Math.Min(inside.Area.Width, inside.Area.Height) / WindowSide);
        var shrink = Math.Clamp((int)Math.Round(KernelMoments.Of(weights).Spread / TriedSpread), 1, most);
        (inside, layer) = shrink == 1 ? (inside, layer) : (inside.Shrunk(shrink, run), layer.Shrunk(shrink).In(layer.Light));
        var restorer = Restorer.For(inside.Everywhere, layer);
        return run.Map(Windows(inside, layer.Kernel.Size, survey.Check.Kind == BlurKind.Defocus), (window, share) =>
        {
            var frame = window.Within(inside.Content) == window ? inside.Content : inside.Picture.Bounds;
            var seen = window.Grown(Tiling.OverlapFor(layer.Kernel.Size)).Within(frame);
            return TrialWindow.Of(inside.Picture, restorer, seen, window, share);
        });
    }

    private TrialWindow TryOverall(BlurField layer, RunContext run)
    {
        var area = survey.Area;
        var most = Math.Max(1, Math.Min(area.Width, area.Height) / OptionRules.MinMeasurableSide);
        var shrink = Math.Clamp((int)Math.Round(Math.Sqrt((double)area.Width * area.Height) / OverallSide), 1, most);
        var copy = survey.Shrunk(shrink, run);
        var restorer = Restorer.For(copy.Everywhere, shrink == 1 ? layer : layer.Shrunk(shrink).In(layer.Light));
        var seen = copy.Window(MostOverallSide);
        return TrialWindow.Of(copy.Picture, restorer, seen, seen, run);
    }
}
