namespace Deblur.Kernels;

/// <summary>
/// A kernel is known only up to a shift. Between two pixels a thin path is smeared over both, and weights that may not be negative
/// cannot sharpen it again. Where a search leaves it is chance, and can be worth 2 dB.
/// </summary>
internal static class KernelPhase
{
    private const int StepsInPixel = 8, Lobes = 3;

    /// <summary>A copy, moved by the fraction of a pixel at which it is most peaked.</summary>
    public static Plane AtSharpest(this Plane kernel)
    {
        // A shift leaves the sum of the squares as it is, but not that of the cubes. Each axis has a best shift of its own.
        using var across = SharpestAlongRows(kernel);
        var sharpest = SharpestAlongRows(across);
        sharpest.Normalise();
        return sharpest;
    }

    // Also transposes.
    private static Plane SharpestAlongRows(Plane kernel)
    {
        var shifts = Enumerable.Range(-StepsInPixel / 2, StepsInPixel).Select(step => (float)step / StepsInPixel);
        return ShiftedAndTransposed(kernel, shifts.MaxBy(shift =>
        {
            using Plane shifted = ShiftedAndTransposed(kernel, shift), squares = shifted.Clone();
            squares.Multiply(shifted);
            return squares.Dot(shifted) / Math.Pow(squares.Sum(), 1.5);
        }));
    }

    // By a windowed sinc (Lanczos), which does not smear as linear interpolation would.
    private static Plane ShiftedAndTransposed(Plane kernel, float shift)
    {
        float[] taps = [.. Enumerable.Range(-Lobes, 2 * Lobes + 1).Select(i => Sinc(i + shift) * Sinc((i + shift) / (Lobes + 0.5f)))];
        return Plane.From(kernel.Height, kernel.Width, (y, x) =>
        {
            var sum = 0f;
            for (var i = Math.Max(-Lobes, -x); i <= Math.Min(Lobes, kernel.Width - 1 - x); i++)
            {
                sum += taps[i + Lobes] * kernel[x + i, y];
            }

            return sum;
        });

        static float Sinc(float x) => x == 0 ? 1 : float.SinPi(x) / (MathF.PI * x);
    }
}
