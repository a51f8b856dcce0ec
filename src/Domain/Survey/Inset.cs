using Deblur.Pixels;

namespace Deblur.Survey;

/// <summary>Finds a photograph that is set in a plain page with sharp things on it, as in a screenshot.</summary>
internal static class Inset
{
    // No screen has more pixels.
    private const double MostPixels = 16e6;

    private const float SameShade = 0.012f, EdgeStep = 0.05f;

    // Of the picture's rim, this much must be the page's own shade.
    private const double LeastPlainShare = 0.4;

    // A row of the picture that crosses the photograph is this much something else; within the photograph, and along its edges, this much.
    private const double CrossingShare = 0.2, InsideShare = 0.6;
    private const double LeastArea = 0.1;

    // Resizing or JPEG smears its edge over this many lines.
    private const int EdgeLines = 1;

    public static Region? In(Picture picture)
    {
        if ((double)picture.Width * picture.Height > MostPixels || PageShade(picture) is not { } shade)
        {
            return null;
        }

        using var distance = picture.Brightness(picture.Bounds);
        distance.Scale(1, -shade);
        var (top, height) = LongestRun(picture.Height, y => Share(new Region(0, y, picture.Width, 1), SameShade) > CrossingShare);
        var (left, width) = LongestRun(picture.Width, x => height > 0 && Share(new Region(x, top, 1, height), SameShade) > InsideShare);
        (top, height) = LongestRun(picture.Height, y => width > 0 && Share(new Region(left, y, width, 1), SameShade) > InsideShare);
        var area = (double)width * height;
        if (Math.Min(width, height) < 2 * OptionRules.MinMeasurableSide || area < LeastArea * distance.Length || area == distance.Length)
        {
            return null;
        }

        // A plain sky fades into the picture or has a ragged edge. A page ends in a straight step.
        int inTop = top > 0 ? EdgeLines : 0, inBottom = top + height < picture.Height ? EdgeLines : 0;
        int inLeft = left > 0 ? EdgeLines : 0, inRight = left + width < picture.Width ? EdgeLines : 0;
        var inner = new Region(left + inLeft, top + inTop, width - inLeft - inRight, height - inTop - inBottom);
        return (inTop == 0 || IsEdge(inner with { Height = 1 }, 0, -1))
            && (inBottom == 0 || IsEdge(inner with { Y = inner.Y + inner.Height - 1, Height = 1 }, 0, 1))
            && (inLeft == 0 || IsEdge(inner with { Width = 1 }, -1, 0))
            && (inRight == 0 || IsEdge(inner with { X = inner.X + inner.Width - 1, Width = 1 }, 1, 0))
            ? inner
            : null;

        bool IsEdge(Region line, int outX, int outY) => Share(line, EdgeStep) > InsideShare
            && Share(line with { X = line.X + outX * (EdgeLines + 1), Y = line.Y + outY * (EdgeLines + 1) }, SameShade) < 1 - InsideShare;

        double Share(Region line, float over)
        {
            using var values = distance.Crop(line);
            return values.Values.ToArray().Average(value => Math.Abs(value) > over ? 1 : 0);
        }
    }

    private static float? PageShade(Picture picture)
    {
        Region row = picture.Bounds with { Height = 1 }, column = picture.Bounds with { Width = 1 };
        var rim = new[] { row, row with { Y = picture.Height - 1 }, column, column with { X = picture.Width - 1 } }.SelectMany(line =>
        {
            using var brightness = picture.Brightness(line);
            return brightness.Values.ToArray();
        }).ToArray();
        var commonest = rim.GroupBy(value => MathF.Round(value * byte.MaxValue)).MaxBy(same => same.Count())!;
        return commonest.Count() > LeastPlainShare * rim.Length ? commonest.First() : null;
    }

    private static (int Start, int Length) LongestRun(int count, Func<int, bool> holds)
    {
        var (best, start) = ((Start: 0, Length: 0), 0);
        for (var i = 0; i < count; i++)
        {
            start = holds(i) ? start : i + 1;
            best = i + 1 - start > best.Length ? (start, i + 1 - start) : best;
        }

        return best;
    }
}
