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
        var shrink = ShrinkFor(mask.Bounds);
        int columns = Math.Max(1, mask.Width / shrink), rows = Math.Max(1, mask.Height / shrink);
        var shares = new byte[columns * rows];
        Array.Fill(shares, byte.MaxValue);
        for (var y = 0; y < mask.Height; y++)
        {
            var line = new Region(0, y, mask.Width, 1);
            using Plane brightness = mask.Brightness(line);
            using Plane alpha = mask.HasAlpha ? mask.Channel(mask.Colours, line) : Plane.Filled(mask.Width, 1, 1);
            var cells = shares.AsSpan((int)((long)y * rows / mask.Height) * columns, columns);
            for (var x = 0; x < mask.Width; x++)
            {
                // A cell is no whiter than its darkest pixel, so that what is black is kept.
                ref var cell = ref cells[(int)((long)x * columns / mask.Width)];
                cell = Math.Min(cell, Coverage.ToShare(brightness[x, 0] * alpha[x, 0]));
            }
        }

        return new Coverage(frame, shares, columns);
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

    private static int ShrinkFor(Region bounds) => (int)Math.Ceiling(Math.Sqrt((double)bounds.Width * bounds.Height / Coverage.MostCells));
}
