using System.Runtime.CompilerServices;

namespace Deblur.Numerics;

/// <summary>A sequence of complex vectors in memory.</summary>
internal readonly unsafe struct Strip(float* re, float* im, nint stride)
{
    public readonly float* Re = re;
    public readonly float* Im = im;
    public readonly nint Stride = stride;

    /// <summary>
    /// The strip with its real and imaginary parts exchanged. Exchanging them in both input and output turns a forward transform into an
    /// unnormalised inverse one.
    /// </summary>
    public Strip Swapped => new(Im, Re, Stride);

    /// <summary>Every <paramref name="step"/>th element, from <paramref name="first"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Strip Slice(nint first, nint step) => new(Re + first * Stride, Im + first * Stride, step * Stride);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Load<T>(nint index, out T re, out T im)
        where T : unmanaged
    {
        re = *(T*)(Re + index * Stride);
        im = *(T*)(Im + index * Stride);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Store<T>(nint index, T re, T im)
        where T : unmanaged
    {
        *(T*)(Re + index * Stride) = re;
        *(T*)(Im + index * Stride) = im;
    }

    /// <summary>Stores the value times its twiddle factor, cos − i·sin, where there are any.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Store<T>(nint index, T re, T im, float* twiddles)
        where T : unmanaged, ILanes<T>
    {
        if (twiddles != null)
        {
            T cos = T.All(twiddles[2 * index]), sin = T.All(twiddles[2 * index + 1]);
            Store(index, T.MultiplyAdd(re, cos, im * sin), im * cos - re * sin);
        }
        else
        {
            Store(index, re, im);
        }
    }
}
