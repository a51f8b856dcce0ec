using System.Numerics.Tensors;
using Deblur.Pixels;

namespace Deblur.Blurs;

/// <summary>The parts of a picture that a user names.</summary>
internal static class UserCoverage
{
    // The change fades in over this many pixels inside a region.
    private const float Feather = 6;

    /// <summary>White is in, and black or transparent is out.</summary>
    public static Coverage OfMask(Picture mask, Region frame)
    {
        mask = Reduced(mask, frame.Width, frame.Height);
        var shrink = ShrinkFor(mask.Bounds);
        int columns = Math.Max(1, mask.Width / shrink), rows = Math.Max(1, mask.Height / shrink);
        var shares = new byte[columns * rows];
        Array.Fill(shares, byte.MaxValue);
        for (var y = 0; y < mask.Height; y++)
        {
            using var white = Whiteness(mask, y);
            var cells = shares.AsSpan((int)((long)y * rows / mask.Height) * columns, columns);
            for (var x = 0; x < mask.Width; x++)
            {
                // A cell is no whiter than its darkest pixel, so that what is black is kept.
                ref var cell = ref cells[(int)((long)x * columns / mask.Width)];
                cell = Math.Min(cell, Coverage.ToShare(white[x, 0]));
            }
        }

        return new Coverage(frame, shares, columns);
    }

    /// <summary>A mask that is at least twice as fine as its picture, averaged down to the picture's size. Any other as it is.</summary>
    public static Picture Reduced(Picture mask, int width, int height)
    {
        if (mask.Width < 2L * width || mask.Height < 2L * height)
        {
            return mask;
        }

        var (samples, cells) = (new ushort[width * height], new (double Sum, int Count)[width]);
        for (int row = 0, y = 0; row < height; row++)
        {
            Array.Clear(cells);
            for (; (long)y * height / mask.Height == row; y++)
            {
                using var white = Whiteness(mask, y);
                for (var x = 0; x < mask.Width; x++)
                {
                    ref var cell = ref cells[(long)x * width / mask.Width];
                    cell = (cell.Sum + white[x, 0], cell.Count + 1);
                }
            }

            for (var x = 0; x < width; x++)
            {
                samples[row * width + x] = ushort.CreateSaturating(cells[x].Sum / cells[x].Count * ushort.MaxValue + 0.5);
            }
        }

        return new Picture(samples, width, height, channels: 1);
    }

    public static Coverage OfRegion(Region region, Region frame)
    {
        var shrink = ShrinkFor(frame);
        byte[] across = Ramps(region.X, region.Width, frame.Width), down = Ramps(region.Y, region.Height, frame.Height);
        var shares = new byte[across.Length * down.Length];
        for (var i = 0; i < shares.Length; i++)
        {
            shares[i] = Math.Min(across[i % across.Length], down[i / across.Length]);
        }

        return new Coverage(frame, shares, across.Length);

        // There is no fading at the picture's own edges, and a cell's share reaches into its neighbours.
        byte[] Ramps(int start, int length, int whole)
        {
            var cells = Math.Max(1, whole / shrink);
            return [.. Enumerable.Range(0, cells).Select(cell =>
            {
                var at = (cell + 0.5) * whole / cells;
                var depth = Math.Min(start == 0 ? whole : at - start, start + length == whole ? whole : start + length - at);
                return Coverage.ToShare((float)(depth - (shrink - 1) * 2) / Feather);
            })];
        }
    }

    private static Plane Whiteness(Picture mask, int y)
    {
        var line = new Region(0, y, mask.Width, 1);
        var white = mask.Brightness(line);
        if (mask.HasAlpha)
        {
            using var alpha = mask.Channel(mask.Colours, line);
            TensorPrimitives.Multiply(white.Row(0), alpha.Row(0), white.Row(0));
        }

        return white;
    }

    // A thin picture still has one row or column of cells, so its length alone can pass the limit.
    private static int ShrinkFor(Region bounds) => (int)Math.Ceiling(Math.Max(
        Math.Sqrt((double)bounds.Width * bounds.Height / Coverage.MostCells),
        (double)Math.Max(bounds.Width, bounds.Height) / Coverage.MostCells));
}
