using Deblur.Blurs;
using Deblur.Mapping;

namespace Deblur.Search;

/// <summary>Outlines on the map the blurred thing that a user points at.</summary>
internal static class ThingFinder
{
    // As a share of the picture's side each way: the surroundings of the point, which say how the thing is blurred.
    private const double SampleReach = 1 / 16.0;

    // In cells of evidence for each cell of its length.
    private const float OutlinePrice = 0.8f;

    // What a cell with nothing to see counts for being in the thing.
    private const float BlankWorth = 0.04f;

    // The usual error of the logarithm of a size, between cells of one thing.
    private const float SizeError = 0.6f;

    /// <summary>The connected part around a place that is blurred as it is there. It is empty if the place is sharp.</summary>
    public static Coverage At(CellGrid map, int x, int y, RunContext run)
    {
        var frame = map.Frame;
        var around = new Region(x, y, 1, 1).Grown((int)(SampleReach * Math.Sqrt((double)frame.Width * frame.Height)));
        var there = map.Within(around.Within(frame), null).Mean();
        using var evidence =
            map.ToPlane(cell => cell.BlurredDetail * Math.Min(1, 3 * Likeness(cell, there) - 1) - cell.SharpDetail + BlankWorth);
        using var prices = Plane.Filled(map.Width, map.Height, OutlinePrice);
        using var labels = Labelling.Solve(evidence, prices, run);
        using var piece = Labelling.PieceAt(labels, (int)((long)x * map.Width / frame.Width), (int)((long)y * map.Height / frame.Height));

        // The blur of a thing reaches beyond what the map sees of it.
        using Plane grown = piece.Dilate(1), feathered = grown.BoxMean(1);
        return Coverage.Of(frame, feathered);
    }

    private static float Likeness(Cell cell, Cell there) => there.Kind == BlurKind.Defocus
        ? MathF.Exp(-MathF.Pow(MathF.Log(cell.Size / there.Size) / SizeError, 2) / 2)
        : cell.Likeness(there.Motion);
}
