using System.Numerics;

namespace Deblur.Mapping;

/// <summary>The cells that span a picture, in rows from the top. Immutable.</summary>
/// <param name="cells">Each as the network saw it.</param>
/// <param name="width">Cells in a row.</param>
/// <param name="frame">The picture.</param>
internal sealed class CellGrid(Cell[] cells, int width, Region frame)
{
    // A place with nothing to see takes its blur from the detail within this share of the picture's side.
    private const double FillReach = 1 / 12.0;

    // Where there is less detail than this share nearby, it keeps the network's own guess.
    private const float LeastNearbyDetail = 0.01f;

    public IReadOnlyList<Cell> Cells => cells;

    public int Width => width;

    public int Height => cells.Length / width;

    public Region Frame => frame;

    /// <summary>The blurred share of what has detail.</summary>
    public double BlurredShare =>
        cells.Sum(cell => cell.BlurredDetail * cell.Detail) / (cells.Sum(cell => cell.Detail * cell.Detail) + 1e-6);

    public BlurKind Kind => Cell.Likeliest(cells.Aggregate(Vector3.Zero, (sum, cell) => sum + cell.BlurredDetail * cell.Kinds));

    /// <summary>The size that this share of the blurred detail does not exceed, in the picture's pixels.</summary>
    public float Size(double quantile = 0.5)
    {
        var left = quantile * cells.Sum(cell => (double)cell.BlurredDetail);
        var bySize = cells.OrderBy(cell => cell.Size).ToArray();
        return bySize.FirstOrDefault(cell => (left -= cell.BlurredDetail) <= 0, bySize[^1]).Size;
    }

    public Plane ToPlane(Func<Cell, float> value) => Plane.From(width, Height, (x, y) => value(cells[y * width + x]));

    /// <summary>The mean of a value around each cell, in a square that reaches this share of the picture's side each way.</summary>
    public Plane Around(Func<Cell, float> value, double reach)
    {
        using var values = ToPlane(value);
        return values.BoxMean(1 + (int)(reach * Math.Sqrt(cells.Length)));
    }

    /// <summary>The cells, of which those with nothing to see have the blur of their neighbours.</summary>
    public Cell[] WithBlanksFilled()
    {
        using Plane detail = Around(cell => cell.Detail, FillReach), blurred = Around(cell => cell.BlurredDetail, FillReach);
        using var logSizes = Around(cell => cell.BlurredDetail * MathF.Log(cell.Size), FillReach);
        return [.. cells.Select((cell, i) => cell with
        {
            Blurred = Filled(cell, cell.Blurred, blurred.Values[i], detail.Values[i]),
            Size = MathF.Exp(Filled(cell, MathF.Log(cell.Size), logSizes.Values[i], blurred.Values[i])),
        })];

        static float Filled(Cell cell, float own, float nearbySum, float nearbyWeight) =>
            float.Lerp((nearbySum + LeastNearbyDetail * own) / (nearbyWeight + LeastNearbyDetail), own, cell.Detail);
    }
}
