using Deblur.Blurs;
using Deblur.Kernels;
using Deblur.Mapping;
using Deblur.Restoration;
using Deblur.Survey;

namespace Deblur.Decision;

/// <summary>What came of restoring a few windows with a blur. Gains are in decibels, as the restoring network estimates them.</summary>
/// <param name="Gain">Of all windows together.</param>
/// <param name="PlainGain">The same with the plain finish.</param>
/// <param name="WorstGain">That of the worst window.</param>
/// <param name="WorstPlainGain">The same with the plain finish.</param>
/// <param name="BestGain">That of the best.</param>
/// <param name="InputError">The logarithm of the input's mean squared error.</param>
/// <param name="BlurredAfter">The share of the results' detail that the map still calls blurred.</param>
/// <param name="SizeAfter">The size of that blur, in pixels.</param>
internal readonly record struct Trial(
    double Gain, double PlainGain, double WorstGain, double WorstPlainGain, double BestGain, double InputError, double BlurredAfter,
    double SizeAfter);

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

    private readonly List<(BlurField Layer, Window[] Windows)> _tried = [];

    public Trial Of(BlurField blur, RunContext run)
    {
        _tried.AddRange(
            [.. blur.Layers.Where(layer => !_tried.Exists(one => one.Layer.IsSameAs(layer))).Select(layer => (layer, Try(layer, run)))]);
        var windows = blur.Layers.SelectMany(layer => _tried.Find(one => one.Layer.IsSameAs(layer)).Windows).ToArray();
        var (input, blurredAfter) = (windows.Sum(window => window.Input), windows.Sum(window => window.After.BlurredDetail) + 1e-6);
        return new Trial(
            Decibels(input / windows.Sum(window => window.Learned)),
            Decibels(input / windows.Sum(window => window.Plain)),
            windows.Min(window => Decibels(window.Input / window.Learned)),
            windows.Min(window => Decibels(window.Input / window.Plain)),
            windows.Max(window => Decibels(window.Input / window.Learned)),
            Math.Log(input / windows.Sum(window => window.Pixels)),
            blurredAfter / (windows.Sum(window => window.After.Detail) + 1e-3),
            1 + windows.Sum(window => window.After.BlurredDetail * window.After.Size) / blurredAfter);

        static double Decibels(double ratio) => 10 * Math.Log10(ratio);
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

    private static Window Summed(Appraisal appraisal, Region kept, RunContext run)
    {
        using Plane counted = appraisal.Changeable.Crop(kept), brightness = appraisal.Brightness.Crop(kept);
        using var errors = appraisal.Errors.Map(plane => plane.Crop(kept));
        var samples = Array.ConvertAll(brightness.Values.ToArray(), value => ushort.CreateSaturating(value * ushort.MaxValue));
        var result = new Picture(samples, kept.Width, kept.Height, channels: 1);
        var after = MapReader.Read(result, run).Within(result.Bounds, Coverage.Of(result.Bounds, counted)).Mean();
        return new Window(Total(0), Total(1), Total(2), counted.Sum() + 1, after);

        double Total(int index) => errors[index].Dot(counted) + 1e-3;
    }

    private Window[] Try(BlurField layer, RunContext run)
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
            using var appraisal = restorer.Try(seen, share);
            return Summed(appraisal, window with { X = window.X - seen.X, Y = window.Y - seen.Y }, share);
        });
    }

    /// <summary>The sums of a window's three squared errors, over so many pixels, and the mean of its map afterwards.</summary>
    private sealed record Window(double Input, double Learned, double Plain, double Pixels, Cell After);
}
