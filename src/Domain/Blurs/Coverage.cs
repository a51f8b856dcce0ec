namespace Deblur.Blurs;

/// <summary>How much of each place of a picture belongs to a part, on a grid of any size that spans the picture. Immutable.</summary>
/// <param name="frame">The picture.</param>
/// <param name="shares">Rows of the grid, from 0 for none of a place to 255 for all of it.</param>
/// <param name="columns">Shares in a row.</param>
internal sealed class Coverage(Region frame, byte[] shares, int columns)
{
    /// <summary>Bounds the memory of a part, and the size of its file.</summary>
    public const int MostCells = 16 << 20;

    public Region Frame => frame;

    public ReadOnlySpan<byte> Shares => shares;

    public int Columns => columns;

    public int Rows => shares.Length / columns;

    /// <summary>How much of the picture it covers, from 0 to 1.</summary>
    public double Share => shares.Average(share => share) / byte.MaxValue;

    /// <summary>The same for the picture's rim, most of which a background holds.</summary>
    public double RimShare => shares.Where((_, i) => i < columns || i >= shares.Length - columns || (i + 1) % columns < 2)
        .Average(share => share) / byte.MaxValue;

    /// <summary>From a plane of shares from 0 to 1 that spans the picture.</summary>
    public static Coverage Of(Region frame, Plane plane) => new(frame, Array.ConvertAll(plane.Values.ToArray(), ToShare), plane.Width);

    public static byte ToShare(float value) => (byte)(Math.Clamp(value, 0, 1) * byte.MaxValue + 0.5f);

    /// <summary>What belongs to both parts, on the finer of their grids.</summary>
    public static Coverage Shared(Coverage a, Coverage b)
    {
        var (fine, coarse) = a.Shares.Length >= b.Shares.Length ? (a, b) : (b, a);
        var result = fine.Shares.ToArray();
        var across = coarse.Across(fine.Frame, fine.Columns);
        var line = new float[fine.Columns];
        for (var y = 0; y < fine.Rows; y++)
        {
            coarse.ReadRow((y + 0.5) * fine.Frame.Height / fine.Rows, across, line);
            for (int x = 0, i = y * line.Length; x < line.Length; x++, i++)
            {
                result[i] = Math.Min(result[i], ToShare(line[x]));
            }
        }

        return new Coverage(fine.Frame, result, fine.Columns);
    }

    /// <summary>The same on a grid of no more than so many cells. Each takes the least of those that it stands for.</summary>
    public Coverage WithAtMost(int cells)
    {
        if (shares.Length <= cells)
        {
            return this;
        }

        var step = (int)Math.Ceiling(Math.Sqrt((double)shares.Length / cells));
        var (fewerColumns, fewerRows) = (Math.Max(1, columns / step), Math.Max(1, Rows / step));
        var fewer = Enumerable.Repeat(byte.MaxValue, fewerColumns * fewerRows).ToArray();
        for (var i = 0; i < shares.Length; i++)
        {
            ref var cell = ref fewer[(long)(i / columns) * fewerRows / Rows * fewerColumns + (long)(i % columns) * fewerColumns / columns];
            cell = Math.Min(cell, shares[i]);
        }

        return new Coverage(frame, fewer, fewerColumns);
    }

    /// <summary>The same part of a picture that is smaller by this factor.</summary>
    public Coverage Shrunk(int shrink) => new(frame.Shrunk(shrink), shares, columns);

    /// <summary>The share of one pixel, from 0 to 1.</summary>
    public float At(int x, int y)
    {
        using var pixel = Over(new Region(x, y, 1, 1));
        return pixel[0, 0];
    }

    /// <summary>The smallest region that holds all of the part, which is empty if that is.</summary>
    public Region Bounds()
    {
        int left = columns, right = 0, top = Rows, bottom = 0;
        for (var row = 0; row < Rows; row++)
        {
            var cells = Shares.Slice(row * columns, columns);
            if (cells.IndexOfAnyExcept((byte)0) is >= 0 and var first)
            {
                (left, right) = (Math.Min(left, first), Math.Max(right, cells.LastIndexOfAnyExcept((byte)0) + 1));
                (top, bottom) = (Math.Min(top, row), row + 1);
            }
        }

        int x = Pixel(left, frame.Width, columns), y = Pixel(top, frame.Height, Rows);
        return right == 0 ? default : new Region(x, y, Pixel(right, frame.Width, columns) - x, Pixel(bottom, frame.Height, Rows) - y);

        static int Pixel(int cell, int length, int cells) => (int)((long)cell * length / cells);
    }

    /// <summary>The share of each pixel of a region.</summary>
    public Plane Over(Region region) => Over(region, region.Width, region.Height);

    /// <summary>The shares in a plane of any size that spans a region.</summary>
    public Plane Over(Region region, int width, int height)
    {
        var plane = Plane.Uninitialised(width, height);
        var across = Across(region, width);
        for (var y = 0; y < height; y++)
        {
            ReadRow(region.Y + (y + 0.5) * region.Height / height, across, plane.Row(y));
        }

        return plane;
    }

    /// <summary>
    /// The same, fading to 0 within the part: light from beyond it reaches half of a kernel, of this size in the plane, into it.
    /// </summary>
    public Plane Inner(Region region, int width, int height, int kernelSize)
    {
        using var shares = Over(region, width, height);
        var reach = 2 + kernelSize / 4;
        using var faded = shares.BoxMean(reach);
        faded.Scale(3, -2);
        faded.Clamp(0, 1);
        return faded.BoxMean(reach);
    }

    private (int First, int Second, float Part)[] Across(Region region, int count) =>
        [.. Enumerable.Range(0, count).Select(x => Cells(region.X + (x + 0.5) * region.Width / count, frame.Width, columns))];

    private void ReadRow(double y, (int First, int Second, float Part)[] across, Span<float> row)
    {
        var (top, bottom, down) = Cells(y, frame.Height, Rows);
        ReadOnlySpan<byte> upper = shares.AsSpan(top * columns, columns), lower = shares.AsSpan(bottom * columns, columns);
        for (var x = 0; x < row.Length; x++)
        {
            var (left, right, part) = across[x];
            float above = upper[left] + part * (upper[right] - upper[left]), below = lower[left] + part * (lower[right] - lower[left]);
            row[x] = (above + down * (below - above)) / byte.MaxValue;
        }
    }

    /// <summary>The two cells between whose centres a place lies, and how far it is towards the second.</summary>
    public static (int First, int Second, float Part) Cells(double at, int length, int cells)
    {
        var place = Math.Clamp(at * cells / length - 0.5, 0, cells - 1);
        return ((int)place, Math.Min((int)place + 1, cells - 1), (float)(place - (int)place));
    }
}
