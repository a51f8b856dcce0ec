using Deblur.Pixels;

namespace Deblur.Survey;

/// <summary>Makes views of a picture at any scale. A fine view takes only the most telling part, so that no level is costly.</summary>
internal sealed class Pyramid(PictureSurvey survey, RunContext run)
{
    private const int CloseSide = 384;
    private const int CloseSideInKernels = 5;
    private const int PolishSide = 448, PolishSideInKernels = 7;
    private const int PartSide = 128, MostPartsAcross = 6, PartKernelSize = 15;

    // Averaging squares is quick but aliases, so at least this much of the shrinking is left to the proper filter.
    private const double FilteredScale = 0.75;

    public int ShorterSide => Math.Min(survey.Area.Width, survey.Area.Height);

    /// <summary>A view large enough to judge a finished kernel.</summary>
    public ScaledWindow CloseView(double scale, Light light, int kernelSize) =>
        View(scale, light, Math.Max(CloseSide, CloseSideInKernels * kernelSize), kernelSize);

    /// <summary>One that is large enough to get the weights of a kernel right.</summary>
    public ScaledWindow PolishView(double scale, Light light, int kernelSize) =>
        View(scale, light, Math.Max(PolishSide, PolishSideInKernels * kernelSize), kernelSize);

    /// <param name="scale">The view's pixels for each of the picture's, at most 1.</param>
    /// <param name="light">
    /// Where the light is still to be found, the view is halfway between the two, which suits either well enough.
    /// </param>
    /// <param name="side">The side of a square with as many pixels as the view may have.</param>
    /// <param name="kernelSize">The longest side of the kernels to come, in the view's pixels.</param>
    public ScaledWindow View(double scale, Light light, int side, int kernelSize) =>
        View(survey.Window((int)(side / scale)), scale, light, kernelSize);

    /// <summary>Views from all over the picture, each small enough to have one kernel, for a blur that varies.</summary>
    public Mosaic Mosaic(double scale, Light light, int kernelSize)
    {
        var cells = MosaicCell.Over(survey, scale, kernelSize);
        return new Mosaic(cells, run.Map(cells, (cell, _) => View(cell.Seen, scale, light, kernelSize, cell)));
    }

    /// <summary>A view of a given part of the picture.</summary>
    public ScaledWindow View(Region window, double scale, Light light, int kernelSize, MosaicCell? cell = null)
    {
        var overview = survey.Overview;
        var shrink = Math.Min(overview.Shrink, Math.Max(1, (int)(FilteredScale / scale)));
        var fromOverview = shrink == overview.Shrink;

        var (values, spoilt) = run.Both(
            () => Resized(light == Light.Auto ? Halfway(Read(Light.Stored), Read(Light.Linear)) : Read(light), scale * shrink),
            () => Resized(fromOverview ? overview.Unusable(window) : survey.Picture.Unusable(window, shrink), scale * shrink));
        using Plane brightness = values, unusable = spoilt;
        using var focus = cell?.Focus(brightness.Width, brightness.Height);
        using var inside = survey.Part?.Inner(window, brightness.Width, brightness.Height, kernelSize);
        if (inside is not null)
        {
            focus?.Multiply(inside);
        }

        return new ScaledWindow(brightness, unusable, kernelSize, (float)scale * survey.Noise, focus ?? inside, isCell: cell is not null);

        Plane Read(Light light) => fromOverview ? overview.Brightness(window, light) : survey.Picture.Brightness(window, light, shrink);
    }

    /// <summary>Small views at the picture's own scale, from all over it.</summary>
    public IEnumerable<ScaledWindow> Parts()
    {
        foreach (var part in survey.Area.Grid(Math.Min(PartSide, ShorterSide), MostPartsAcross))
        {
            using Plane brightness = survey.Picture.Brightness(part), unusable = survey.Picture.Unusable(part);
            yield return new ScaledWindow(brightness, unusable, PartKernelSize, survey.Noise);
        }
    }

    private static Plane Halfway(Plane stored, Plane linear)
    {
        using (linear)
        {
            stored.AddScaled(linear, 1);
            stored.Scale(0.5f);
            return stored;
        }
    }

    private static Plane Resized(Plane plane, double scale)
    {
        if (scale == 1)
        {
            return plane;
        }

        using (plane)
        {
            return plane.Resize((int)Math.Round(plane.Width * scale), (int)Math.Round(plane.Height * scale));
        }
    }
}
