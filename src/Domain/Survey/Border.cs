using Deblur.Pixels;

namespace Deblur.Survey;

/// <summary>
/// Finds a frame or a bar that was drawn round a picture after the blur. Its edge is sharp, and must neither mislead nor ring.
/// </summary>
internal static class Border
{
    private const float SameShade = 0.025f;

    // A line of a frame may hold a caption, and the picture's first line is mostly something else.
    private const float LeastPlainShare = 0.6f;
    private const float LeastEdgeShare = 0.6f;
    private const float EdgeStep = 0.12f;

    // Resizing or JPEG smears the frame's edge over this many lines.
    private const int EdgeLines = 2;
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
                // A plain sky fades into the picture, and a frame does not.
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
