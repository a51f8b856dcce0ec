namespace Deblur;

/// <summary>A rectangle of pixels.</summary>
/// <param name="X">Its first column.</param>
/// <param name="Y">Its first row, from the top.</param>
/// <param name="Width">Its columns.</param>
/// <param name="Height">Its rows.</param>
public readonly record struct Region(int X, int Y, int Width, int Height)
{
    /// <summary>Squares spread evenly over the region, as many each way as fit, up to a limit.</summary>
    internal IEnumerable<Region> Grid(int side, int mostAcross)
    {
        var (left, top) = (X, Y);
        int across = Math.Min(mostAcross, Width / side), down = Math.Min(mostAcross, Height / side), stepX = Width / across, stepY = Height / down;
        return Enumerable.Range(0, across * down).Select(i => new Region(left + i % across * stepX, top + i / across * stepY, side, side));
    }
}
