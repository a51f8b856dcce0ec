using Deblur.Blurs;

namespace Deblur.Survey;

/// <summary>
/// Finds the window of a picture that is most informative about its blur: one with strong edges in every direction, away from clipped
/// pixels.
/// </summary>
internal sealed class WindowFinder
{
    // The factor by which the overview is downsampled again for this search.
    private const int MapStep = 2;

    // The difference in brightness (0 to 1) above which a gradient's contribution grows linearly rather than quadratically.
    private const float StrongGradient = 0.05f;

    // The radius, in pixels of the downsampled map, within which unusable pixels disqualify a gradient.
    private const int ClippedReach = 2;

    // A gradient is ignored if at least this fraction of that neighbourhood is unusable.
    private const float SpoiltShare = 0.005f;

    private readonly Region _area;
    private readonly int _shrink, _columns, _rows;

    // A summed-area table of the structure tensor, so that any window costs four look-ups.
    private readonly (double Xx, double Xy, double Yy)[] _sums;

    public WindowFinder(Overview overview, Region area, Coverage? part = null)
    {
        _area = area;
        _shrink = MapStep * overview.Shrink;
        using Plane brightness = Halved(overview.Brightness(area, Light.Stored)), unusable = Halved(overview.Unusable(area));
        if (part is not null)
        {
            using var outside = part.Over(area, unusable.Width, unusable.Height);
            outside.Threshold(0.5f);
            outside.Scale(-1, 1);
            unusable.AddScaled(outside, 1);
        }

        using var spoilt = unusable.BoxMean(ClippedReach);
        (_columns, _rows) = (brightness.Width, brightness.Height);
        _sums = new (double, double, double)[_columns * _rows];
        for (var y = 1; y < _rows; y++)
        {
            double xx = 0, xy = 0, yy = 0;
            for (var x = 1; x < _columns; x++)
            {
                float falling = brightness[x, y] - brightness[x - 1, y - 1], rising = brightness[x, y - 1] - brightness[x - 1, y];
                if (spoilt[x, y] < SpoiltShare)
                {
                    // Dividing by the gradient's magnitude keeps a few very strong edges from outweighing many moderate ones.
                    var share = 1 / MathF.Sqrt(StrongGradient * StrongGradient + falling * falling + rising * rising);
                    (xx, xy, yy) = (xx + share * falling * falling, xy + share * falling * rising, yy + share * rising * rising);
                }

                var above = _sums[(y - 1) * _columns + x];
                _sums[y * _columns + x] = (above.Xx + xx, above.Xy + xy, above.Yy + yy);
            }
        }
    }

    /// <summary>The best window with about the pixels of a square of this side; all of the area, if that has no more.</summary>
    public Region Best(int side)
    {
        var pixels = (long)side * side;
        var height = (int)Math.Min(_area.Height, Math.Max(side, pixels / _area.Width));
        var width = (int)Math.Min(_area.Width, pixels / height);
        int columns = Math.Min(_columns - 1, width / _shrink), rows = Math.Min(_rows - 1, height / _shrink);
        var (best, left, top) = (-1.0, 0, 0);
        for (var y = 0; y + rows < _rows; y += 1 + rows / 16)
        {
            for (var x = 0; x + columns < _columns; x += 1 + columns / 16)
            {
                if (Worth(x, y, columns, rows) is var worth && worth > best)
                {
                    (best, left, top) = (worth, x * _shrink, y * _shrink);
                }
            }
        }

        return new Region(_area.X + Math.Min(left, _area.Width - width), _area.Y + Math.Min(top, _area.Height - height), width, height);
    }

    private static Plane Halved(Plane plane)
    {
        using (plane)
        {
            return plane.Resize(Math.Max(1, plane.Width / MapStep), Math.Max(1, plane.Height / MapStep));
        }
    }

    // The tensor's determinant is high only where edges run in more than one direction.
    private double Worth(int x, int y, int columns, int rows)
    {
        var (a, b) = (_sums[y * _columns + x], _sums[y * _columns + x + columns]);
        var (c, d) = (_sums[(y + rows) * _columns + x], _sums[(y + rows) * _columns + x + columns]);
        double xx = a.Xx - b.Xx - c.Xx + d.Xx, xy = a.Xy - b.Xy - c.Xy + d.Xy, yy = a.Yy - b.Yy - c.Yy + d.Yy;
        return xx * yy - xy * xy;
    }
}
