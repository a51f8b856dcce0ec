using Deblur.Pixels;

namespace Deblur.Survey;

/// <summary>
/// Finds a plain frame or letterbox bar that was added to a picture after the blur. Its sharp edge would mislead kernel estimation, and
/// would ring if it were deconvolved.
/// </summary>
internal static class Border
{
    // A pixel matches the frame if its brightness (0 to 1) is within this of the outermost line's median.
    private const float SameShade = 0.025f;

    // A row or column belongs to the frame if at least this fraction of its pixels match. The rest may be a caption.
    private const float LeastPlainShare = 0.6f;

    // In the first row or column inside the frame, more than this fraction of the pixels must differ clearly from the frame.
    private const float LeastEdgeShare = 0.6f;

    // The difference in brightness (0 to 1) that counts as clear.
    private const float EdgeStep = 0.12f;

    // The number of rows or columns over which resizing or JPEG may smear the frame's edge.
    private const int EdgeLines = 2;

    // A divisor: each side of the frame is thinner than the picture's width or height divided by this.
    private const int MostShareOfSide = 4;

    /// <summary>The picture without its frame.</summary>
    public static Region Inside(Picture picture)
    {
        int width = picture.Width, height = picture.Height;
        if (Math.Min(width, height) < 2 * OptionRules.MinMeasurableSide)
        {
            return picture.Bounds;
        }

        var top = Thickness(picture, height, line => new Region(0, line, width, 1));
        var bottom = Thickness(picture, height, line => new Region(0, height - 1 - line, width, 1));
        var rows = height - top - bottom;
        var left = Thickness(picture, width, line => new Region(line, top, 1, rows));
        var right = Thickness(picture, width, line => new Region(width - 1 - line, top, 1, rows));
        return new Region(left, top, width - left - right, rows);
    }

    private static int Thickness(Picture picture, int side, Func<int, Region> lineAt)
    {
        var outermost = Read(0);
        var shade = outermost.Order().ElementAt(outermost.Length / 2);
        for (var line = 0; line < side / MostShareOfSide - EdgeLines; line++)
        {
            if (Share(line, difference => difference < SameShade) < LeastPlainShare)
            {
                // Require an abrupt step, which a frame has and a plain sky does not.
                return line > 0 && Share(line + EdgeLines - 1, difference => difference > EdgeStep) > LeastEdgeShare
                    ? line + EdgeLines - 1
                    : 0;
            }
        }

        return 0;

        float Share(int line, Func<float, bool> counts) =>
            (float)Read(line).Count(value => counts(Math.Abs(value - shade))) / outermost.Length;

        float[] Read(int line)
        {
            using var brightness = picture.Brightness(lineAt(line));
            return brightness.Values.ToArray();
        }
    }
}
