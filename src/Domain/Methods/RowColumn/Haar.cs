using System.Numerics;

namespace Deblur.Methods.RowColumn;

/// <summary>The orthonormal 2-D Haar transform, for sides that are multiples of 16. Its bands follow each other, finest first.</summary>
internal sealed class Haar(int width, int height) : IDisposable
{
    private const int Levels = 4;

    private readonly Planes _smooth = new(Levels - 1, level => Plane.Uninitialised(width >> (level + 1), height >> (level + 1)));

    public void Analyse(Span<float> picture, Span<float> coefficients)
    {
        for (var level = 0; level < Levels; level++)
        {
            int half = width >> (level + 1), rows = height >> (level + 1), band = half * rows;
            var smooth = level < _smooth.Count ? _smooth[level].Values : coefficients[(3 * band)..];
            for (var y = 0; y < rows; y++)
            {
                Split(picture.Slice(4 * y * half, 4 * half), smooth[(y * half)..], coefficients[(y * half)..], band);
            }

            picture = smooth;
            coefficients = coefficients[(3 * band)..];
        }
    }

    public void Synthesise(Span<float> coefficients, Span<float> picture)
    {
        for (var level = Levels - 1; level >= 0; level--)
        {
            int half = width >> (level + 1), rows = height >> (level + 1), band = half * rows;
            var details = coefficients[(width * height - 4 * band)..];
            var smooth = level < _smooth.Count ? _smooth[level].Values : details[(3 * band)..];
            var finer = level == 0 ? picture : _smooth[level - 1].Values;
            for (var y = 0; y < rows; y++)
            {
                Merge(finer.Slice(4 * y * half, 4 * half), smooth[(y * half)..], details[(y * half)..], band);
            }
        }
    }

    public void Dispose() => _smooth.Dispose();

    // Each block of 2 x 2 in a pair of rows gives a mean and three details, which are a band apart.
    private static void Split(Span<float> rows, Span<float> smooth, Span<float> details, int band)
    {
        var half = rows.Length / 4;
        Span<Vector<float>> top = rows.Vectors(), bottom = rows[(2 * half)..].Vectors(), mean = smooth[..half].Vectors();
        Span<Vector<float>> across = details.Vectors(), down = details[band..].Vectors(), diagonal = details[(2 * band)..].Vectors();
        for (var i = 0; i < mean.Length; i++)
        {
            var (a, b) = Unzip(0.5f * (top[2 * i] + bottom[2 * i]), 0.5f * (top[2 * i + 1] + bottom[2 * i + 1]));
            var (c, d) = Unzip(0.5f * (top[2 * i] - bottom[2 * i]), 0.5f * (top[2 * i + 1] - bottom[2 * i + 1]));
            (mean[i], across[i], down[i], diagonal[i]) = (a + b, a - b, c + d, c - d);
        }

        for (var x = mean.Length * Vector<float>.Count; x < half; x++)
        {
            int upper = 2 * x, lower = 2 * (half + x);
            float a = 0.5f * (rows[upper] + rows[lower]), b = 0.5f * (rows[upper + 1] + rows[lower + 1]);
            float c = 0.5f * (rows[upper] - rows[lower]), d = 0.5f * (rows[upper + 1] - rows[lower + 1]);
            (smooth[x], details[x], details[band + x], details[2 * band + x]) = (a + b, a - b, c + d, c - d);
        }
    }

    private static void Merge(Span<float> rows, Span<float> smooth, Span<float> details, int band)
    {
        var half = rows.Length / 4;
        Span<Vector<float>> top = rows.Vectors(), bottom = rows[(2 * half)..].Vectors(), mean = smooth[..half].Vectors();
        Span<Vector<float>> across = details.Vectors(), down = details[band..].Vectors(), diagonal = details[(2 * band)..].Vectors();
        for (var i = 0; i < mean.Length; i++)
        {
            Vector<float> a = 0.5f * (mean[i] + across[i]), b = 0.5f * (mean[i] - across[i]);
            Vector<float> c = 0.5f * (down[i] + diagonal[i]), d = 0.5f * (down[i] - diagonal[i]);
            (top[2 * i], top[2 * i + 1]) = Zip(a + c, b + d);
            (bottom[2 * i], bottom[2 * i + 1]) = Zip(a - c, b - d);
        }

        for (var x = mean.Length * Vector<float>.Count; x < half; x++)
        {
            int upper = 2 * x, lower = 2 * (half + x);
            float a = 0.5f * (smooth[x] + details[x]), b = 0.5f * (smooth[x] - details[x]);
            float c = 0.5f * (details[band + x] + details[2 * band + x]), d = 0.5f * (details[band + x] - details[2 * band + x]);
            (rows[upper], rows[upper + 1], rows[lower], rows[lower + 1]) = (a + c, b + d, a - c, b - d);
        }
    }

    // Two neighbouring floats are the halves of one 64-bit lane.
    private static (Vector<float> Even, Vector<float> Odd) Unzip(Vector<float> first, Vector<float> second)
    {
        Vector<ulong> a = first.As<float, ulong>(), b = second.As<float, ulong>();
        return (Vector.Narrow(a, b).As<uint, float>(), Vector.Narrow(a >>> 32, b >>> 32).As<uint, float>());
    }

    private static (Vector<float> First, Vector<float> Second) Zip(Vector<float> even, Vector<float> odd)
    {
        Vector<uint> a = even.As<float, uint>(), b = odd.As<float, uint>();
        return (
            (Vector.WidenLower(a) | (Vector.WidenLower(b) << 32)).As<ulong, float>(),
            (Vector.WidenUpper(a) | (Vector.WidenUpper(b) << 32)).As<ulong, float>());
    }
}
