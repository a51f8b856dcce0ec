namespace Deblur.Survey;

/// <summary>
/// The triangles of one colour that an editor leaves in the corners of a picture that it has straightened. Nothing was seen there, and
/// their edges are sharp whatever the blur, so they are treated as transparent.
/// </summary>
internal sealed class FilledCorners
{
    // In 16-bit steps: how far JPEG may have moved the fill's colour.
    private const int SameShade = 8 * 257;

    // In pixels: the least side of a triangle, how far its edge may stray from a line, and how far its smoothing reaches into the picture.
    private const int LeastSide = 6, Straightness = 2, Fringe = 2;

    // Of a triangle's rows. In the others the picture itself may have the fill's colour.
    private const double LeastStraightShare = 0.7;

    // An edge was smoothed if the pixels beside the fill have, on average, less than this share of the picture's contrast with it.
    private const double HardEdgeShare = 0.8;

    // In radians: the corners of one picture were all turned by one angle.
    private const double SameAngle = 0.03;

    private readonly Picture _picture;
    private readonly Triangle[] _triangles;

    private FilledCorners(Picture picture, Triangle[] triangles) => (_picture, _triangles) = (picture, triangles);

    /// <summary>Null unless two corners or more agree, since one alone may be a clipped sky above a roof.</summary>
    public static FilledCorners? In(Picture picture)
    {
        Triangle[] found = picture.HasAlpha ? []
            : [.. Enumerable.Range(0, 4).Select(corner => TriangleAt(picture, corner % 2 == 1, corner / 2 == 1)).OfType<Triangle>()];
        Triangle[] agreed = [.. found.Where(one => found.Count(other => Math.Abs(other.Turn - one.Turn) < SameAngle) > 1)];
        return agreed.Length == 0 ? null : new FilledCorners(picture, agreed);
    }

    /// <summary>The picture with an alpha channel, which hides the corners.</summary>
    public Picture Hidden()
    {
        var (width, colours) = (_picture.Width, _picture.Channels);
        var samples = new ushort[width * _picture.Height * (colours + 1)];
        for (var pixel = 0; pixel < width * _picture.Height; pixel++)
        {
            _picture.Samples.Span.Slice(pixel * colours, colours).CopyTo(samples.AsSpan(pixel * (colours + 1)));
            samples[pixel * (colours + 1) + colours] = IsFilled(pixel % width, pixel / width) ? ushort.MinValue : ushort.MaxValue;
        }

        return new Picture(samples, width, _picture.Height, colours + 1);
    }

    /// <summary>A result of <see cref="Hidden"/> with the picture's own channels, and its corners as they were.</summary>
    public Picture Shown(Picture result)
    {
        var (samples, colours) = (_picture.Samples.ToArray(), _picture.Channels);
        for (var pixel = 0; pixel < samples.Length / colours; pixel++)
        {
            var restored = result.Samples.Span.Slice(pixel * (colours + 1), colours + 1);
            if (restored[colours] > 0)
            {
                restored[..colours].CopyTo(samples.AsSpan(pixel * colours));
            }
        }

        return new Picture(samples, _picture.Width, _picture.Height, colours);
    }

    private static Triangle? TriangleAt(Picture picture, bool isRight, bool isBottom)
    {
        int[] runs = [.. Enumerable.Range(0, picture.Height).Select(Run).TakeWhile(run => run > 0)];
        if (runs.Length < LeastSide || runs[0] < LeastSide)
        {
            return null;
        }

        // Medians, because a run goes on wherever the picture has the fill's colour too.
        var gap = runs.Length / 3;
        var slope = Median(runs.Skip(gap).Select((run, row) => (double)(runs[row] - run) / gap));
        var width = Median(runs.Select((run, row) => run + slope * row));
        var straight = runs.Where((run, row) => Math.Abs(run + slope * row - width) < Straightness * double.Hypot(1, slope)).Count();
        return slope > 0 && straight > LeastStraightShare * runs.Length && width / slope < picture.Height + Straightness / slope
            ? new Triangle(isRight, isBottom, width, slope, Contrast(0) < HardEdgeShare * Contrast((int)(Fringe * double.Hypot(1, slope))))
            : null;

        int Run(int row) =>
            Enumerable.Range(0, picture.Width).TakeWhile(x => OffFill(picture, isRight, isBottom, x, row) <= SameShade).Count();

        double Contrast(int beyond) =>
            runs.Select((run, row) => OffFill(picture, isRight, isBottom, Math.Min(run + beyond, picture.Width - 1), row)).Average();

        static double Median(IEnumerable<double> values)
        {
            double[] sorted = [.. values.Order()];
            return sorted[sorted.Length / 2];
        }
    }

    // How far a pixel's colour is from that of the corner, from which its place is counted.
    private static int OffFill(Picture picture, bool isRight, bool isBottom, int across, int down)
    {
        var (fill, pixel, most) = (Index(0, 0), Index(across, down), 0);
        for (var channel = 0; channel < picture.Channels; channel++)
        {
            most = Math.Max(most, Math.Abs(picture.Samples.Span[pixel + channel] - picture.Samples.Span[fill + channel]));
        }

        return most;

        int Index(int x, int y) =>
            ((isBottom ? picture.Height - 1 - y : y) * picture.Width + (isRight ? picture.Width - 1 - x : x)) * picture.Channels;
    }

    private bool IsFilled(int x, int y)
    {
        foreach (var (isRight, isBottom, width, slope, isSmoothed) in _triangles)
        {
            var (across, down) = (isRight ? _picture.Width - 1 - x : x, isBottom ? _picture.Height - 1 - y : y);
            var isBesideIt = across < width + Fringe + slope / 2 && down < (width + 0.5) / slope + Fringe;
            if (isBesideIt && across + slope * down < width + Fringe * double.Hypot(1, slope)
                && (isSmoothed || OffFill(_picture, isRight, isBottom, across, down) <= SameShade))
            {
                return true;
            }
        }

        return false;
    }

    /// <summary>
    /// Its edge starts <paramref name="Width"/> pixels from its corner, and comes <paramref name="Slope"/> nearer in each row.
    /// </summary>
    private sealed record Triangle(bool IsRight, bool IsBottom, double Width, double Slope, bool IsSmoothed)
    {
        /// <summary>In radians: the angle by which the picture was turned, up to quarter turns.</summary>
        public double Turn => IsRight == IsBottom ? Math.Atan(Slope) : Math.PI / 2 - Math.Atan(Slope);
    }
}
