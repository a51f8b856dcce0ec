namespace Deblur.Survey;

/// <summary>A part of a picture that is small enough to have one kernel.</summary>
/// <param name="Core">What is measured.</param>
/// <param name="Seen">That with a margin, from which light has reached it.</param>
internal sealed record MosaicCell(Region Core, Region Seen)
{
    // A cell must hold a kernel, and the blur should change little across it.
    private const int MostCells = 35;
    private const double SideInKernels = 1.5;
    private const int LeastSide = 24;
    private const int LeastMargin = 4;
    private const double MarginInKernels = 0.5;

    // In a large picture only the most telling part of each cell is taken.
    private const int MostSide = 128, MostSideInKernels = 3;

    /// <summary>A grid of cells over the survey's area, for kernels of this size in pixels of this scale.</summary>
    public static MosaicCell[] Over(PictureSurvey survey, double scale, int kernelSize)
    {
        var area = survey.Area;
        var side = Math.Max(
            Math.Sqrt((double)area.Width * area.Height / MostCells), Math.Max(LeastSide, SideInKernels * kernelSize) / scale);
        int mostSide = (int)(Math.Max(MostSide, MostSideInKernels * kernelSize) / scale);
        int margin = (int)((LeastMargin + MarginInKernels * kernelSize) / scale);
        return
        [
            .. from whole in area.Cells(Count(area.Width), Count(area.Height))
               let core = whole.Width * (long)whole.Height <= mostSide * (long)mostSide
                   ? whole
                   : new WindowFinder(survey.Overview, whole).Best(mostSide)
               select new MosaicCell(core, core.Grown(margin).Within(area)),
        ];

        int Count(int length) => Math.Clamp((int)Math.Round(length / side), 1, MostCells);
    }

    /// <summary>Weights for a plane that shows <see cref="Seen"/>: 1 in the core, falling to 0 across the margin.</summary>
    public Plane Focus(int width, int height)
    {
        var across = Ramps(width, Seen.Width, Core.X - Seen.X, Core.Width);
        var down = Ramps(height, Seen.Height, Core.Y - Seen.Y, Core.Height);
        return Plane.From(width, height, (x, y) => across[x] * down[y]);
    }

    private static float[] Ramps(int count, int length, int before, int core) => [.. Enumerable.Range(0, count).Select(index =>
    {
        var at = (index + 0.5f) * length / count;
        var share = Math.Min(1, Math.Min(at / (before + float.Epsilon), (length - at) / (length - before - core + float.Epsilon)));
        return share * share;
    })];
}
