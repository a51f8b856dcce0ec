namespace Deblur.Survey;

/// <summary>A part of a picture that is small enough for its blur to be treated as uniform.</summary>
/// <param name="Core">The region in which the blur is measured.</param>
/// <param name="Seen">The core with a margin, from which the blur has carried light into it.</param>
internal sealed record ViewCell(Region Core, Region Seen)
{
    // The approximate number of cells in the grid, unless the limits below call for larger ones. The blur should change little across a
    // cell.
    private const int MostCells = 35;

    // All views of a grid are in memory together. So where the cores would have more pixels than this, at the grid's scale, there are
    // fewer cells, down to the number that still shows how the blur changes.
    private const double MostPixels = 0.5e6;
    private const int LeastCells = 9;

    // The smallest target side of a cell, in kernel sizes, so that a cell can hold a kernel.
    private const double SideInKernels = 1.5;

    // The smallest target side of a cell, in pixels at the grid's scale.
    private const int LeastSide = 24;

    // The fixed part of the margin round the core, in pixels at the grid's scale.
    private const int LeastMargin = 4;

    // The part of the margin that grows with the kernel, in kernel sizes.
    private const double MarginInKernels = 0.5;

    // The side of the largest core, in pixels at the grid's scale. Of a cell with more area, only the most informative window is used.
    private const int MostSide = 128;

    // The same limit in kernel sizes. The larger of the two applies.
    private const int MostSideInKernels = 3;

    /// <summary>A grid of cells over the survey's area, for kernels of this size in pixels of this scale.</summary>
    public static ViewCell[] Over(PictureSurvey survey, double scale, int kernelSize)
    {
        var area = survey.Area;
        double pixels = (double)area.Width * area.Height, coreSide = Math.Max(MostSide, MostSideInKernels * kernelSize);
        var cells = pixels * scale * scale > MostPixels ? Math.Clamp(MostPixels / (coreSide * coreSide), LeastCells, MostCells) : MostCells;
        var side = Math.Max(Math.Sqrt(pixels / cells), Math.Max(LeastSide, SideInKernels * kernelSize) / scale);
        int mostSide = (int)(coreSide / scale);
        int margin = (int)((LeastMargin + MarginInKernels * kernelSize) / scale);
        return
        [
            .. from whole in area.Cells(Count(area.Width), Count(area.Height))
               let core = whole.Width * (long)whole.Height <= mostSide * (long)mostSide
                   ? whole
                   : new WindowFinder(survey.Overview, whole).Best(mostSide)
               select new ViewCell(core, core.Grown(margin).Within(area)),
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
