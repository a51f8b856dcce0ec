namespace Deblur.Blurs;

/// <summary>How much of each place of a picture belongs to a part, on a grid of any size that spans the picture. Immutable.</summary>
/// <param name="frame">The picture.</param>
/// <param name="shares">Rows of the grid, from 0 for none of a place to 255 for all of it.</param>
/// <param name="columns">Shares in a row.</param>
internal sealed class Coverage(Region frame, byte[] shares, int columns)
{
    public Region Frame => frame;

    public ReadOnlySpan<byte> Shares => shares;

    public int Columns => columns;

    public int Rows => shares.Length / columns;

    /// <summary>From a plane of shares from 0 to 1 that spans the picture.</summary>
    public static Coverage Of(Region frame, Plane plane) =>
        new(frame, Array.ConvertAll(plane.Values.ToArray(), share => (byte)(Math.Clamp(share, 0, 1) * byte.MaxValue + 0.5f)), plane.Width);

    /// <summary>The share of one pixel, from 0 to 1.</summary>
    public float At(int x, int y)
    {
        using var pixel = Over(new Region(x, y, 1, 1));
        return pixel[0, 0];
    }

    /// <summary>The shares of a region, of which each stands for a square of <paramref name="shrink"/> pixels a side.</summary>
    public Plane Over(Region region, int shrink = 1)
    {
        var plane = Plane.Uninitialised(Math.Max(1, region.Width / shrink), Math.Max(1, region.Height / shrink));
        var across = Enumerable.Range(0, plane.Width).Select(x => Cells(region.X + (x + 0.5) * shrink, frame.Width, columns)).ToArray();
        for (var y = 0; y < plane.Height; y++)
        {
            var (top, bottom, down) = Cells(region.Y + (y + 0.5) * shrink, frame.Height, Rows);
            ReadOnlySpan<byte> upper = shares.AsSpan(top * columns, columns), lower = shares.AsSpan(bottom * columns, columns);
            var row = plane.Row(y);
            for (var x = 0; x < row.Length; x++)
            {
                var (left, right, part) = across[x];
                float above = upper[left] + part * (upper[right] - upper[left]), below = lower[left] + part * (lower[right] - lower[left]);
                row[x] = (above + down * (below - above)) / byte.MaxValue;
            }
        }

        return plane;
    }

    // The two cells between whose centres a place lies, and how far it is towards the second.
    private static (int First, int Second, float Part) Cells(double at, int length, int cells)
    {
        var place = Math.Clamp(at * cells / length - 0.5, 0, cells - 1);
        return ((int)place, Math.Min((int)place + 1, cells - 1), (float)(place - (int)place));
    }
}
