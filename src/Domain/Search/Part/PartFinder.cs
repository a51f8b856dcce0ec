using Deblur.Blurs;
using Deblur.Evidence;
using Deblur.Kernels;
using Deblur.Pixels;
using Deblur.Survey;

namespace Deblur.Search;

/// <summary>The part of a picture that a kernel blurred.</summary>
/// <param name="Coverage">Where it is.</param>
/// <param name="Share">How much of the picture that is.</param>
/// <param name="Evidence">That of the <see cref="FitMap"/> in it, for each pixel of the picture.</param>
/// <param name="RestEvidence">Its mean in the rest, which is negative where that is sharp; 0 if there is next to no rest.</param>
/// <param name="Surrounds">Whether it holds most of the picture's rim, as a background does.</param>
internal sealed record BlurredPart(Coverage Coverage, double Share, double Evidence, double RestEvidence, bool Surrounds);

/// <summary>Finds where in a picture a kernel fits.</summary>
internal static class PartFinder
{
    // The fit is measured at a scale where the kernel spans no more than this, and labelled in cells of a few pixels.
    private const int MostExtent = 26, CellSide = 4;
    private const double MostPixels = 4e6;

    private const double LeastRest = 0.02;
    private const float IslandShare = 0.15f;

    private const float OutlinePrice = 5;

    // A step of this height in brightness between cells halves the price of an outline.
    private const float GuidingEdge = 0.05f;

    /// <param name="survey">The picture.</param>
    /// <param name="kernel">The blur.</param>
    /// <param name="leaning">Added to the evidence everywhere, so that it decides where there is none.</param>
    /// <param name="run">For cancellation.</param>
    public static BlurredPart Find(PictureSurvey survey, Kernel kernel, float leaning, RunContext run)
    {
        var picture = survey.Picture;
        using var weights = kernel.ToPlane();
        var wanted = Math.Max((double)weights.Extent() / MostExtent, Math.Sqrt(picture.Width * (picture.Height / MostPixels)));
        var shrink = Math.Clamp(
            (int)Math.Ceiling(wanted), 1, Math.Max(1, Math.Min(picture.Width, picture.Height) / OptionRules.MinMeasurableSide));
        using var brightness = picture.Brightness(picture.Bounds, Light.Stored, shrink);
        using var scaled = new KernelWindow(Kernel.MaxSize).Fit(weights, 1.0 / shrink);
        using var fit = FitMap.Of(brightness, scaled, kernel.Kind == KernelKind.Line, survey.Noise / shrink);
        int columns = Math.Max(2, fit.Width / CellSide), rows = Math.Max(2, fit.Height / CellSide);
        using Plane evidence = fit.Resize(columns, rows), leant = evidence.Clone(), prices = Prices(brightness, columns, rows);
        leant.Scale(1, leaning);
        using var labels = Labelling.Solve(leant, prices, run);
        DropIslands(labels);
        labels.Scale(-1, 1);
        DropIslands(labels);
        labels.Scale(-1, 1);

        var (cells, inside) = (labels.Sum(), evidence.Dot(labels));
        var rest = labels.Length - cells;
        using var inner = labels.Crop(labels.Bounds.Grown(-1));
        using var feathered = labels.BoxMean(1);
        return new BlurredPart(
            Coverage.Of(picture.Bounds, feathered),
            cells / labels.Length,
            inside / labels.Length,
            rest > LeastRest * labels.Length ? (evidence.Sum() - inside) / rest : 0,
            2 * (cells - inner.Sum()) > labels.Length - inner.Length);
    }

    // A subject is in one piece, or a few. Specks of blur are soft things, and holes in it are highlights.
    private static void DropIslands(Plane labels)
    {
        if (labels.Max() > 0)
        {
            labels.DropSpecks(IslandShare);
            labels.Threshold(0);
        }
    }

    private static Plane Prices(Plane brightness, int columns, int rows)
    {
        using Plane small = brightness.Resize(columns, rows), dx = small.Like(), dy = small.Like();
        Differences.GradientInside(small, dx, dy);
        var (price, edge) = (OutlinePrice, GuidingEdge);
        return Plane.From(columns, rows, (x, y) => price * edge / (edge + float.Hypot(dx[x, y], dy[x, y])));
    }
}
