using System.Numerics;
using Deblur.Kernels;
using Deblur.Networks;
using Deblur.Restoration;
using Deblur.Survey;

namespace Deblur.Decision;

/// <summary>
/// What comes of restoring a few windows from all over a picture. A network, the critic, looks at each result and estimates its squared
/// error and the input's. It is trained by training/recipe/critic.py.
/// </summary>
/// <param name="Gain">In decibels, of all windows together.</param>
/// <param name="WorstGain">That of the worst window.</param>
/// <param name="BestGain">That of the best.</param>
/// <param name="InputError">The logarithm of the input's mean squared error.</param>
internal readonly record struct Trial(double Gain, double WorstGain, double BestGain, double InputError)
{
    private const int WindowSide = 112, LoneWindowSide = 176, LeastCellSide = 180;
    private const double WindowInKernels = 1.5;
    private const int MostAcross = 2, MostAcrossLarge = 3, LargeSide = 1400;
    private const int BlockReach = 8;

    // The critic sees a few dozen pixels, and takes the mending of a longer blur for harm. So such a blur is tried in a smaller picture,
    // where it has about this spread.
    private const double TriedSpread = 9;

    private static readonly UNet Critic = ModelFile.Read("critic", reader => new UNet(reader));

    /// <param name="survey">The picture.</param>
    /// <param name="blur">In its light. It is tried in its part, if it has one.</param>
    /// <param name="run">The windows are restored side by side.</param>
    public static Trial Of(PictureSurvey survey, BlurField blur, RunContext run)
    {
        survey = blur.Part is { } blurred && survey.Within(blurred) is { IsTooSmall: false } confined ? confined : survey;
        using var weights = blur.Kernel.ToPlane();
        var most = Math.Max(1, Math.Min(survey.Area.Width, survey.Area.Height) / WindowSide);
        var shrink = Math.Clamp((int)Math.Round(KernelMoments.Of(weights).Spread / TriedSpread), 1, most);
        if (shrink == 1)
        {
            return AsItIs(survey, blur, run);
        }

        using var shrunk = survey.Shrunk(shrink, run);
        return AsItIs(shrunk, blur.Shrunk(shrink).In(blur.Light), run);
    }

    private static Trial AsItIs(PictureSurvey survey, BlurField blur, RunContext run)
    {
        var restorer = new Restorer(survey.Everywhere, blur);
        var errors = run.Map(Windows(survey, blur.Kernel.Size), (window, part) =>
        {
            var frame = window.Within(survey.Content) == window ? survey.Content : survey.Picture.Bounds;
            var seen = window.Grown(Tiling.OverlapFor(blur.Kernel.Size)).Within(frame);
            using var clues = restorer.Try(seen, part);
            using var logarithms = Critic.Apply(clues.ForNetworks, part);
            using var counted = blur.Part?.Over(window) ?? Plane.Filled(window.Width, window.Height, 1);
            var inside = window with { X = window.X - seen.X, Y = window.Y - seen.Y };
            return (After: Total(logarithms[0], inside, counted), Before: Total(logarithms[1], inside, counted), Pixels: counted.Sum() + 1);
        });
        var gains = Array.ConvertAll(errors, window => Decibels(window.Before / window.After));
        double before = errors.Sum(window => window.Before), after = errors.Sum(window => window.After);
        return new Trial(Decibels(before / after), gains.Min(), gains.Max(), Math.Log(before / errors.Sum(window => window.Pixels)));

        static double Decibels(double ratio) => 10 * Math.Log10(ratio);
    }

    // The most telling window of each cell of a grid.
    private static Region[] Windows(PictureSurvey survey, int kernelSize)
    {
        int across = Count(survey.Area.Width), down = Count(survey.Area.Height);
        var side = Math.Max(across * down == 1 ? LoneWindowSide : WindowSide, (int)(WindowInKernels * kernelSize));
        return [.. survey.Area.Cells(across, down).Select(cell => survey.Within(cell).Window(side))];

        static int Count(int length) => Math.Clamp(length / LeastCellSide, 1, length > LargeSide ? MostAcrossLarge : MostAcross);
    }

    private static double Total(Plane logarithms, Region inside, Plane counted)
    {
        using Plane blocks = logarithms.BoxMean(BlockReach), errors = blocks.Crop(inside);
        foreach (ref var value in errors.Vectors)
        {
            value = Vector.Exp(value);
        }

        return errors.Dot(counted) + 1e-3;
    }
}
