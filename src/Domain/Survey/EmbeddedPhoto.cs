using Deblur.Pixels;

namespace Deblur.Survey;

/// <summary>
/// Finds a photograph embedded in a plain page, as in a screenshot, where the page may also hold sharp text and controls.
/// </summary>
internal static class EmbeddedPhoto
{
    // A picture with more pixels than this is taken not to be a screenshot, and is not searched.
    private const double MostPixels = 16e6;

    // A pixel matches the page's background if its brightness (0 to 1) is within this of it.
    private const float SameShade = 0.012f;

    // The difference from the background, in brightness, that pixels along the photograph's edge must exceed.
    private const float EdgeStep = 0.05f;

    // There is a page only if more than this fraction of the picture's outermost pixels share one 8-bit level, which is then its
    // background.
    private const double LeastPlainShare = 0.4;

    // A full-width row is taken to cross the photograph if more than this fraction of it differs from the background.
    private const double CrossingShare = 0.2;

    // The fraction of a row or column that must differ from the background within the photograph and along its edges, and must match the
    // background just outside them.
    private const double InsideShare = 0.6;

    // The photograph must cover at least this fraction of the picture.
    private const double LeastArea = 0.1;

    // Rows or columns trimmed from each edge of the photograph that meets the page, since resizing or JPEG smears that edge.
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

        // Require a straight, abrupt step on every side that meets the page. A plain sky fades gradually or has a ragged edge.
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
