using System.Runtime.CompilerServices;

namespace Deblur.Numerics;

/// <summary>
/// The real 2-D FFT for one SIMD width. Columns are transformed first, with two vectors of real columns packed as the real and imaginary
/// parts of one complex strip. Their half spectra are then separated and transposed, so that the row transforms also run one in each lane.
/// </summary>
internal static unsafe class RealFft<T>
    where T : unmanaged, ILanes<T>
{
    public static void Forward(FftLength rows, FftLength columns, Plane source, Spectrum target)
    {
        using var scratch = Scratch(rows, columns, out var run);
        for (var x = 0; x < source.Width; x += 2 * T.Count)
        {
            var count = Math.Min(2 * T.Count, source.Width - x);
            var strip = ColumnsAt(source, x);
            if (count % T.Count != 0)
            {
                scratch.Values.Clear();
                CopyRows(strip, run, count, source.Height);
                strip = run;
            }

            StripFft<T>.Scrambled(columns, strip, run);
            Separate(columns, run, target, x, count);
        }

        for (var band = 0; band < target.Re.Height; band++)
        {
            StripFft<T>.Sorted(rows, Band(target, band), run, Band(target, band));
        }
    }

    public static void Inverse(FftLength rows, FftLength columns, Spectrum source, Plane target)
    {
        using var scratch = Scratch(rows, columns, out var run);
        for (var band = 0; band < source.Re.Height; band++)
        {
            StripFft<T>.Sorted(rows, Band(source, band).Swapped, run, Band(source, band).Swapped);
        }

        for (var x = 0; x < target.Width; x += 2 * T.Count)
        {
            var count = Math.Min(2 * T.Count, target.Width - x);
            Join(columns.Length, source, x, count, 1f / target.Length, run);
            if (count == 2 * T.Count)
            {
                StripFft<T>.Sorted(columns, run.Swapped, run.Swapped, ColumnsAt(target, x).Swapped);
                continue;
            }

            using var narrow = Scratch(rows, columns, out var sorted);
            StripFft<T>.Sorted(columns, run.Swapped, run.Swapped, sorted.Swapped);
            CopyRows(sorted, ColumnsAt(target, x), count, target.Height);
        }
    }

    // Z = A + iB, where A and B are the transforms of real columns, so A(k) = (Z(k) + Z*(−k)) / 2 and B(k) = (Z(k) − Z*(−k)) / 2i.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    [SkipLocalsInit]
    private static void Separate(FftLength columns, Strip run, Spectrum target, int x, int count)
    {
        var memory = stackalloc float[(4 * T.Count + 2) * Lanes.Most];
        Strip a = Tile(memory, 0), b = Tile(memory, 1);
        var slots = columns.Slots;
        var half = T.All(0.5f);
        for (int band = 0, k = 0; band < target.Re.Height; band++)
        {
            for (var lane = 0; lane < T.Count; lane++, k = k + 1 == slots.Length ? 0 : k + 1)
            {
                run.Load(slots[k], out T re, out T im);
                run.Load(slots[k == 0 ? 0 : slots.Length - k], out T mirrorRe, out T mirrorIm);
                a.Store(lane, half * (re + mirrorRe), half * (im - mirrorIm));
                b.Store(lane, half * (im + mirrorIm), half * (mirrorRe - re));
            }

            var to = Band(target, band).Slice(x, 1);
            Turn(a, to, T.Count, count);
            Turn(b, to.Slice(T.Count, 1), T.Count, count - T.Count);
        }
    }

    // The reverse of Separate.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    [SkipLocalsInit]
    private static void Join(int height, Spectrum source, int x, int count, float scale, Strip run)
    {
        var memory = stackalloc float[(4 * T.Count + 2) * Lanes.Most];
        Strip a = Tile(memory, 0), b = Tile(memory, 1);
        var factor = T.All(scale);
        for (int band = 0, k = 0; band < source.Re.Height; band++)
        {
            var from = Band(source, band).Slice(x, 1);
            Turn(from, a, count, T.Count);
            Turn(from.Slice(T.Count, 1), b, count - T.Count, T.Count);
            for (var lane = 0; lane < T.Count && k <= height / 2; lane++, k++)
            {
                a.Load(lane, out T aRe, out T aIm);
                b.Load(lane, out T bRe, out T bIm);
                run.Store(k == 0 ? 0 : height - k, factor * (aRe + bIm), factor * (bRe - aIm));
                run.Store(k, factor * (aRe - bIm), factor * (bRe + aIm));
            }
        }
    }

    // Transposes a square of which only some vectors exist on either side; those missing from the source count as zeros.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Turn(Strip from, Strip to, int fromCount, int toCount)
    {
        if (fromCount >= T.Count && toCount >= T.Count)
        {
            Lanes.Transpose<T>(from.Re, T.Count, to.Re, T.Count);
            Lanes.Transpose<T>(from.Im, T.Count, to.Im, T.Count);
            return;
        }

        for (var row = 0; row < Math.Min(toCount, T.Count); row++)
        {
            to.Store(row, default(T), default);
            for (var lane = 0; lane < Math.Min(fromCount, T.Count); lane++)
            {
                to.Re[row * T.Count + lane] = from.Re[lane * T.Count + row];
                to.Im[row * T.Count + lane] = from.Im[lane * T.Count + row];
            }
        }
    }

    private static void CopyRows(Strip from, Strip to, int count, int height)
    {
        for (var y = 0; y < height; y++)
        {
            new Span<float>(from.Re + y * from.Stride, count).CopyTo(new Span<float>(to.Re + y * to.Stride, count));
        }
    }

    private static Plane Scratch(FftLength rows, FftLength columns, out Strip strip)
    {
        var scratch = Plane.Uninitialised(2 * T.Count, Math.Max(rows.Length, columns.Length));
        strip = ColumnsAt(scratch, 0);
        return scratch;
    }

    // Where only one vector of columns is left, it serves as both parts, and the second result is dropped.
    private static Strip ColumnsAt(Plane plane, int x) =>
        new(plane.Pointer + x, plane.Pointer + x + (plane.Width - x > T.Count ? T.Count : 0), plane.Width);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Strip Band(Spectrum spectrum, nint band) =>
        new(spectrum.Re.Pointer + band * spectrum.Re.Width, spectrum.Im.Pointer + band * spectrum.Re.Width, T.Count);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Strip Tile(float* memory, int index)
    {
        var aligned = (float*)(((nint)memory + sizeof(T) - 1) & -sizeof(T)) + 2 * index * T.Count * T.Count;
        return new Strip(aligned, aligned + T.Count * T.Count, T.Count);
    }
}
