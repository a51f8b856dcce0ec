using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics.X86;

namespace Deblur.Numerics;

/// <summary>Chooses among the <see cref="ILanes{T}"/>, and holds what they share.</summary>
internal static unsafe class Lanes
{
    /// <summary>The most floats in a vector on any processor.</summary>
    public const int Most = 16;

    /// <summary>The floats in this processor's widest vector.</summary>
    public static int Widest => Avx512F.IsSupported ? 16 : Avx2.IsSupported ? 8 : 4;

    /// <summary>Rounds a length up to a whole number of vectors on any processor.</summary>
    public static int RoundUp(int length) => (length + Most - 1) / Most * Most;

    /// <summary>Transposes a square of <c>T.Count</c> floats a side, between rows that are the given strides apart.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Transpose<T>(float* source, nint sourceStride, float* target, nint targetStride)
        where T : unmanaged, ILanes<T>
    {
        for (var column = 0; column < T.Count; column += 4, source += 4, target += 4 * targetStride)
        {
            T a = T.LoadQuads(source, 4 * sourceStride), b = T.LoadQuads(source + sourceStride, 4 * sourceStride);
            T c = T.LoadQuads(source + 2 * sourceStride, 4 * sourceStride), d = T.LoadQuads(source + 3 * sourceStride, 4 * sourceStride);
            T lowAc = T.ZipLow(a, c), highAc = T.ZipHigh(a, c), lowBd = T.ZipLow(b, d), highBd = T.ZipHigh(b, d);
            *(T*)target = T.ZipLow(lowAc, lowBd);
            *(T*)(target + targetStride) = T.ZipHigh(lowAc, lowBd);
            *(T*)(target + 2 * targetStride) = T.ZipLow(highAc, highBd);
            *(T*)(target + 3 * targetStride) = T.ZipHigh(highAc, highBd);
        }
    }
}
