namespace Deblur.Numerics;

/// <summary>A connected component of a plane's positive values.</summary>
/// <param name="Indices">The indices of its pixels in the plane's values.</param>
/// <param name="Box">Its bounding box.</param>
/// <param name="Mass">The sum of its values.</param>
internal sealed record Piece(List<int> Indices, Region Box, float Mass)
{
    public int Extent => Math.Max(Box.Width, Box.Height);
}

/// <summary>Finds the 8-connected components of a plane's positive values.</summary>
internal static class Pieces
{
    public static List<Piece> Of(Plane plane)
    {
        var seen = new bool[plane.Length];
        List<Piece> pieces = [];
        for (var i = 0; i < seen.Length; i++)
        {
            if (!seen[i] && plane.Values[i] > 0)
            {
                pieces.Add(Flood(plane, seen, i));
            }
        }

        return pieces;
    }

    private static Piece Flood(Plane plane, bool[] seen, int seed)
    {
        List<int> indices = [seed];
        seen[seed] = true;
        var (mass, left, top, right, bottom) = (0f, plane.Width, plane.Height, 0, 0);
        for (var next = 0; next < indices.Count; next++)
        {
            var (y, x) = Math.DivRem(indices[next], plane.Width);
            (mass, left, top, right, bottom) =
                (mass + plane[x, y], Math.Min(left, x), Math.Min(top, y), Math.Max(right, x), Math.Max(bottom, y));
            for (var j = Math.Max(0, y - 1); j <= Math.Min(plane.Height - 1, y + 1); j++)
            {
                for (var i = Math.Max(0, x - 1); i <= Math.Min(plane.Width - 1, x + 1); i++)
                {
                    if (!seen[j * plane.Width + i] && plane[i, j] > 0)
                    {
                        seen[j * plane.Width + i] = true;
                        indices.Add(j * plane.Width + i);
                    }
                }
            }
        }

        return new Piece(indices, new Region(left, top, right - left + 1, bottom - top + 1), mass);
    }
}
