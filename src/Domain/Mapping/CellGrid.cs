using System.Numerics;
using Deblur.Blurs;

namespace Deblur.Mapping;

/// <summary>The cells that span a picture, in rows from the top. Immutable.</summary>
/// <param name="cells">Each as the network saw it.</param>
/// <param name="width">Cells in a row.</param>
/// <param name="frame">The part of the picture that they span.</param>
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

    /// <summary>The blurred share of what has detail. Doubtful cells do not count, since many faint doubts would add up.</summary>
    public double BlurredShare => cells.Count(cell => cell.BlurredDetail > 0.5f)
        / (cells.Count(cell => Math.Max(cell.BlurredDetail, cell.SharpDetail) > 0.5f) + 1e-6);

    /// <summary>The share of what has detail that is surely blurred, and by a movement.</summary>
    public double MovedShare =>
        cells.Sum(cell => MathF.Pow(cell.MovedDetail, 3))
        / (cells.Sum(cell => cell.Detail * cell.Detail) + 1e-6);

    /// <summary>The chance of each <see cref="BlurKind"/>, over the blurred detail.</summary>
    public Vector3 Kinds => cells.Aggregate(Vector3.Zero, (sum, cell) => sum + cell.BlurredDetail * cell.Kinds)
        / (cells.Sum(cell => cell.BlurredDetail) + 1e-6f);

    /// <summary>The cells that cover a region. With a part, those outside it have nothing to see.</summary>
    public CellGrid Within(Region region, Coverage? part)
    {
        var (left, columns) = Covering(region.X - frame.X, region.Width, frame.Width, width);
        var (top, rows) = Covering(region.Y - frame.Y, region.Height, frame.Height, Height);
        using var shares = part?.Over(region, columns, rows) ?? Plane.Filled(columns, rows, 1);
        var inside = Enumerable.Range(0, columns * rows).Select(i => cells[(top + i / columns) * width + left + i % columns]);
        return new CellGrid([.. inside.Select((cell, i) => cell with { Detail = cell.Detail * shares.Values[i] })], columns, region);

        static (int First, int Count) Covering(int start, int length, int whole, int count)
        {
            var first = Math.Clamp((int)Math.Round((double)start * count / whole), 0, count - 1);
            return (first, Math.Clamp((int)Math.Round((double)length * count / whole), 1, count - first));
        }
    }

    /// <summary>The same map, with nothing to see but what a movement blurred.</summary>
    public CellGrid Moved() => new(Array.ConvertAll(cells, cell => cell with { Detail = cell.MovedDetail, Blurred = 1 }), width, frame);

    /// <summary>One cell that stands for all: their mean detail, and the mean blur of that detail.</summary>
    public Cell Mean()
    {
        var (detail, blurred, logSize, elongation) = (0f, 1e-6f, 0f, Vector2.Zero);
        foreach (var cell in cells)
        {
            (detail, blurred) = (detail + cell.Detail, blurred + cell.BlurredDetail);
            (logSize, elongation) =
                (logSize + cell.BlurredDetail * MathF.Log(cell.Size), elongation + cell.BlurredDetail * cell.Elongation);
        }

        return new Cell(detail / cells.Length, blurred / (detail + 1e-6f), MathF.Exp(logSize / blurred), Kinds, elongation / blurred);
    }

    /// <summary>The map of a copy of the picture that is smaller by this factor.</summary>
    public CellGrid Shrunk(int shrink) =>
        new(Array.ConvertAll(cells, cell => cell with { Size = cell.Size / shrink }), width, frame.Shrunk(shrink));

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
