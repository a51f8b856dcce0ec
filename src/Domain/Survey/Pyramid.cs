using Deblur.Pixels;

namespace Deblur.Survey;

/// <summary>
/// Makes views (<see cref="EstimationView"/>) of a picture at any scale. At fine scales a view covers only the most informative window,
/// which bounds the cost of each level.
/// </summary>
internal sealed class Pyramid(PictureSurvey survey, RunContext run)
{
    // The side of a view for scoring a finished kernel, in the view's pixels.
    private const int CloseSide = 384;

    // The same side in kernel sizes. The larger of the two applies.
    private const int CloseSideInKernels = 5;

    // The side of a view for the final refinement of a kernel, in the view's pixels.
    private const int PolishSide = 448;

    // The same side in kernel sizes. The larger of the two applies.
    private const int PolishSideInKernels = 7;

    // The side of each view that Parts returns, in the picture's pixels.
    private const int PartSide = 128;

    // The most such views along each axis.
    private const int MostPartsAcross = 6;

    // The kernel size, in pixels, for which those views are padded and tapered.
    private const int PartKernelSize = 15;

    // Downsampling is a box average by a whole factor, which is fast but aliases, followed by Lanczos resampling. The factor is chosen so
    // that, after any averaging, the Lanczos step still scales by this ratio or a smaller one.
    private const double FilteredScale = 0.75;

    public int ShorterSide => Math.Min(survey.Area.Width, survey.Area.Height);

    /// <summary>A view large enough to judge a finished kernel.</summary>
    public EstimationView CloseView(double scale, Light light, int kernelSize) =>
        View(scale, light, Math.Max(CloseSide, CloseSideInKernels * kernelSize), kernelSize);

    /// <summary>A larger view, with enough edges for the final refinement of a kernel's weights.</summary>
    public EstimationView PolishView(double scale, Light light, int kernelSize) =>
        View(scale, light, Math.Max(PolishSide, PolishSideInKernels * kernelSize), kernelSize);

    /// <summary>A view of the most informative window of the picture.</summary>
    /// <param name="scale">Pixels of the view per pixel of the picture, at most 1.</param>
    /// <param name="light">
    /// Linear light or stored values. <see cref="Light.Auto"/> gives the mean of the two, which works well enough for a blur in either.
    /// </param>
    /// <param name="side">The side of a square with as many pixels as the view may have.</param>
    /// <param name="kernelSize">The longest side of the kernels that will be estimated, in the view's pixels.</param>
    public EstimationView View(double scale, Light light, int side, int kernelSize) =>
        View(survey.Window((int)(side / scale)), scale, light, kernelSize);

    /// <summary>A grid of views over the picture, each small enough to have one kernel, for a spatially varying blur.</summary>
    public ViewGrid ViewGrid(double scale, Light light, int kernelSize)
    {
        var cells = ViewCell.Over(survey, scale, kernelSize);
        return new ViewGrid(cells, run.Map(cells, (cell, _) => View(cell.Seen, scale, light, kernelSize, cell)));
    }

    /// <summary>A view of a given part of the picture.</summary>
    public EstimationView View(Region window, double scale, Light light, int kernelSize, ViewCell? cell = null)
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

        return new EstimationView(brightness, unusable, kernelSize, (float)scale * survey.Noise, focus ?? inside, isCell: cell is not null);

        Plane Read(Light light) => fromOverview ? overview.Brightness(window, light) : survey.Picture.Brightness(window, light, shrink);
    }

    /// <summary>Small views at the picture's own scale, from all over it.</summary>
    public IEnumerable<EstimationView> Parts()
    {
        foreach (var part in survey.Area.Grid(Math.Min(PartSide, ShorterSide), MostPartsAcross))
        {
            using Plane brightness = survey.Picture.Brightness(part), unusable = survey.Picture.Unusable(part);
            yield return new EstimationView(brightness, unusable, PartKernelSize, survey.Noise);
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
