using System.Runtime.CompilerServices;

namespace Deblur.Numerics;

/// <summary>A short DFT, written out. It reads all of its input before it writes, so it can work in place.</summary>
internal unsafe interface IButterfly
{
    static abstract void Run<T>(Strip from, Strip to, float* twiddles)
        where T : unmanaged, ILanes<T>;
}

internal readonly unsafe struct Radix2 : IButterfly
{
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Run<T>(Strip from, Strip to, float* twiddles)
        where T : unmanaged, ILanes<T>
    {
        from.Load(0, out T r0, out T i0);
        from.Load(1, out T r1, out T i1);
        to.Store(0, r0 + r1, i0 + i1);
        to.Store(1, r0 - r1, i0 - i1, twiddles);
    }
}

internal readonly unsafe struct Radix3 : IButterfly
{
    private const float Sin120 = 0.8660254f;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Run<T>(Strip from, Strip to, float* twiddles)
        where T : unmanaged, ILanes<T>
    {
        from.Load(0, out T r0, out T i0);
        from.Load(1, out T r1, out T i1);
        from.Load(2, out T r2, out T i2);
        T sumR = r1 + r2, sumI = i1 + i2, oddR = T.All(Sin120) * (r1 - r2), oddI = T.All(Sin120) * (i1 - i2);
        T evenR = T.MultiplyAdd(T.All(-0.5f), sumR, r0), evenI = T.MultiplyAdd(T.All(-0.5f), sumI, i0);
        to.Store(0, r0 + sumR, i0 + sumI);
        to.Store(1, evenR + oddI, evenI - oddR, twiddles);
        to.Store(2, evenR - oddI, evenI + oddR, twiddles);
    }
}

internal readonly unsafe struct Radix4 : IButterfly
{
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Run<T>(Strip from, Strip to, float* twiddles)
        where T : unmanaged, ILanes<T>
    {
        from.Load(0, out T r0, out T i0);
        from.Load(1, out T r1, out T i1);
        from.Load(2, out T r2, out T i2);
        from.Load(3, out T r3, out T i3);
        T ar = r0 + r2, ai = i0 + i2, br = r0 - r2, bi = i0 - i2;
        T cr = r1 + r3, ci = i1 + i3, dr = r1 - r3, di = i1 - i3;
        to.Store(0, ar + cr, ai + ci);
        to.Store(1, br + di, bi - dr, twiddles);
        to.Store(2, ar - cr, ai - ci, twiddles);
        to.Store(3, br - di, bi + dr, twiddles);
    }
}

internal readonly unsafe struct Radix5 : IButterfly
{
    private const float Cos72 = 0.309017f, Sin72 = 0.95105654f, Cos144 = -0.809017f, Sin144 = 0.58778524f;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Run<T>(Strip from, Strip to, float* twiddles)
        where T : unmanaged, ILanes<T>
    {
        from.Load(0, out T r0, out T i0);
        from.Load(1, out T r1, out T i1);
        from.Load(2, out T r2, out T i2);
        from.Load(3, out T r3, out T i3);
        from.Load(4, out T r4, out T i4);
        T ar = r1 + r4, ai = i1 + i4, br = r2 + r3, bi = i2 + i3;
        T cr = r1 - r4, ci = i1 - i4, dr = r2 - r3, di = i2 - i3;
        T c1 = T.All(Cos72), s1 = T.All(Sin72), c2 = T.All(Cos144), s2 = T.All(Sin144);
        to.Store(0, r0 + ar + br, i0 + ai + bi);

        T evenR = T.MultiplyAdd(c1, ar, T.MultiplyAdd(c2, br, r0)), evenI = T.MultiplyAdd(c1, ai, T.MultiplyAdd(c2, bi, i0));
        T oddR = T.MultiplyAdd(s1, cr, s2 * dr), oddI = T.MultiplyAdd(s1, ci, s2 * di);
        to.Store(1, evenR + oddI, evenI - oddR, twiddles);
        to.Store(4, evenR - oddI, evenI + oddR, twiddles);

        evenR = T.MultiplyAdd(c2, ar, T.MultiplyAdd(c1, br, r0));
        evenI = T.MultiplyAdd(c2, ai, T.MultiplyAdd(c1, bi, i0));
        oddR = s2 * cr - s1 * dr;
        oddI = s2 * ci - s1 * di;
        to.Store(2, evenR + oddI, evenI - oddR, twiddles);
        to.Store(3, evenR - oddI, evenI + oddR, twiddles);
    }
}

internal readonly unsafe struct Radix8 : IButterfly
{
    private const float Sin45 = 0.70710677f;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Run<T>(Strip from, Strip to, float* twiddles)
        where T : unmanaged, ILanes<T>
    {
        from.Load(0, out T r0, out T i0);
        from.Load(4, out T r4, out T i4);
        from.Load(2, out T r2, out T i2);
        from.Load(6, out T r6, out T i6);
        T ar = r0 + r4, ai = i0 + i4, br = r0 - r4, bi = i0 - i4, cr = r2 + r6, ci = i2 + i6, dr = r2 - r6, di = i2 - i6;
        T e0r = ar + cr, e0i = ai + ci, e1r = br + di, e1i = bi - dr, e2r = ar - cr, e2i = ai - ci, e3r = br - di, e3i = bi + dr;

        from.Load(1, out T r1, out T i1);
        from.Load(5, out T r5, out T i5);
        from.Load(3, out T r3, out T i3);
        from.Load(7, out T r7, out T i7);
        T fr = r1 + r5, fi = i1 + i5, gr = r1 - r5, gi = i1 - i5, hr = r3 + r7, hi = i3 + i7, jr = r3 - r7, ji = i3 - i7;
        T o0r = fr + hr, o0i = fi + hi, o1r = gr + ji, o1i = gi - jr, o2r = fr - hr, o2i = fi - hi, o3r = gr - ji, o3i = gi + jr;

        // The odd half turns by 0, 45, 90 and 135 degrees before it joins the even half.
        T t1r = T.All(Sin45) * (o1r + o1i), t1i = T.All(Sin45) * (o1i - o1r);
        T t3r = T.All(Sin45) * (o3i - o3r), t3i = T.All(-Sin45) * (o3r + o3i);
        to.Store(0, e0r + o0r, e0i + o0i);
        to.Store(4, e0r - o0r, e0i - o0i, twiddles);
        to.Store(1, e1r + t1r, e1i + t1i, twiddles);
        to.Store(5, e1r - t1r, e1i - t1i, twiddles);
        to.Store(2, e2r + o2i, e2i - o2r, twiddles);
        to.Store(6, e2r - o2i, e2i + o2r, twiddles);
        to.Store(3, e3r + t3r, e3i + t3i, twiddles);
        to.Store(7, e3r - t3r, e3i - t3i, twiddles);
    }
}
