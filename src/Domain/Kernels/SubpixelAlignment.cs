namespace Deblur.Kernels;

/// <summary>
/// Chooses a kernel's sub-pixel position. Blind estimation fixes a kernel only up to a shift, and a thin path that falls between two pixels
/// is smeared over both, which non-negative weights cannot undo. The position at which a search ends is arbitrary, yet can change the
/// result's PSNR by 2 dB.
/// </summary>
internal static class SubpixelAlignment
{
    // The number of shifts that are tried along each axis, evenly spaced over one pixel.
    private const int StepsInPixel = 8;

    // The radius of the Lanczos interpolation filter, in pixels.
    private const int Lobes = 3;

    /// <summary>A copy, moved by the fraction of a pixel at which it is most peaked.</summary>
    public static Plane AtSharpest(this Plane kernel)
    {
        // Peakedness is measured as Σk³ / (Σk²)^1.5, because a band-limited shift changes the sum of cubes but not the sum of squares. The
        // two axes are optimised one after the other.
        using var across = SharpestAlongRows(kernel);
        var sharpest = SharpestAlongRows(across);
        sharpest.Normalise();
        return sharpest;
    }

    /// <summary>A copy, moved by these fractions of a pixel.</summary>
    public static Plane Shifted(this Plane kernel, float across, float down)
    {
        using var halfway = ShiftedAndTransposed(kernel, across);
        var shifted = ShiftedAndTransposed(halfway, down);
        shifted.Normalise();
        return shifted;
    }

    // Applies the best horizontal shift and transposes the result, so that a second call handles the other axis and transposes it back.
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

    // Shifts with a windowed sinc (Lanczos), which does not smear the kernel as linear interpolation would.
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
