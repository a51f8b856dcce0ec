namespace Deblur;

/// <summary>A rectangle of pixels.</summary>
/// <param name="X">Its first column.</param>
/// <param name="Y">Its first row, from the top.</param>
/// <param name="Width">Its columns.</param>
/// <param name="Height">Its rows.</param>
public readonly record struct Region(int X, int Y, int Width, int Height)
{
    internal Region Grown(int margin) => new(X - margin, Y - margin, Width + 2 * margin, Height + 2 * margin);

    internal bool Contains(int x, int y) => x >= X && x - X < Width && y >= Y && y - Y < Height;

    internal Region Shrunk(int shrink) => new(X / shrink, Y / shrink, Width / shrink, Height / shrink);

    /// <summary>The same rectangle, measured from the corner of another.</summary>
    internal Region RelativeTo(Region other) => this with { X = X - other.X, Y = Y - other.Y };

    /// <summary>What it shares with another; a side is not positive if that is nothing.</summary>
    internal Region Within(Region other)
    {
        int left = Math.Max(X, other.X), top = Math.Max(Y, other.Y);
        return new Region(left, top, Math.Min(X + Width, other.X + other.Width) - left, Math.Min(Y + Height, other.Y + other.Height) - top);
    }

    /// <summary>Squares from edge to edge of the region, which may overlap by half, up to a limit each way.</summary>
    internal IEnumerable<Region> Spread(int side, int mostAcross)
    {
        int[] lefts = Starts(X, Width), tops = Starts(Y, Height);
        return tops.SelectMany(top => lefts.Select(left => new Region(left, top, side, side)));

        int[] Starts(int from, int length)
        {
            var count = Math.Clamp(2 * length / side - 1, 1, mostAcross);
            return [.. Enumerable.Range(0, count).Select(i => from + (int)((long)i * (length - side) / Math.Max(1, count - 1)))];
        }
    }

    /// <summary>Equal cells, row by row. The few pixels that are left over belong to none.</summary>
    internal IEnumerable<Region> Cells(int across, int down)
    {
        var first = this with { Width = Width / across, Height = Height / down };
        return Enumerable.Range(0, across * down)
            .Select(i => first with { X = first.X + i % across * first.Width, Y = first.Y + i / across * first.Height });
    }

    /// <summary>Squares spread evenly over the region, as many each way as fit, up to a limit.</summary>
    internal IEnumerable<Region> Grid(int side, int mostAcross) =>
        Cells(Math.Min(mostAcross, Width / side), Math.Min(mostAcross, Height / side))
            .Select(cell => cell with { Width = side, Height = side });
}
