using System.Runtime.CompilerServices;

namespace Deblur.Restoration;

/// <summary>
/// Eight SIMD vectors, meant to stay in registers, with an orthonormal 8-point DCT-II across them: one transform in each lane.
/// </summary>
[method: MethodImpl(MethodImplOptions.AggressiveInlining)]
internal readonly unsafe struct DctColumn<T>(T v0, T v1, T v2, T v3, T v4, T v5, T v6, T v7)
    where T : unmanaged, ILanes<T>
{
    // Cn is cos(nπ/16) / 2.
    private const float C1 = 0.49039264f, C2 = 0.46193977f, C3 = 0.4157348f, C4 = 0.35355338f;
    private const float C5 = 0.27778512f, C6 = 0.19134171f, C7 = 0.09754516f;

    private readonly T _0 = v0, _1 = v1, _2 = v2, _3 = v3, _4 = v4, _5 = v5, _6 = v6, _7 = v7;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static DctColumn<T> Load(float* at, nint step) => new(
        *(T*)at, *(T*)(at + step), *(T*)(at + 2 * step), *(T*)(at + 3 * step),
        *(T*)(at + 4 * step), *(T*)(at + 5 * step), *(T*)(at + 6 * step), *(T*)(at + 7 * step));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Store(float* at, nint step)
    {
        *(T*)at = _0;
        *(T*)(at + step) = _1;
        *(T*)(at + 2 * step) = _2;
        *(T*)(at + 3 * step) = _3;
        *(T*)(at + 4 * step) = _4;
        *(T*)(at + 5 * step) = _5;
        *(T*)(at + 6 * step) = _6;
        *(T*)(at + 7 * step) = _7;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public T Sum() => _0 + _1 + (_2 + _3) + (_4 + _5 + (_6 + _7));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public DctColumn<T> Times(DctColumn<T> by) =>
        new(_0 * by._0, _1 * by._1, _2 * by._2, _3 * by._3, _4 * by._4, _5 * by._5, _6 * by._6, _7 * by._7);

    /// <summary>
    /// The Wiener gain of each coefficient, signal² / (signal² + scale·noise), where this column is the signal and <paramref name="noise"/>
    /// points to eight variances.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public DctColumn<T> WienerGains(float* noise, T scale) => new(
        Gain(_0, noise[0], scale), Gain(_1, noise[1], scale), Gain(_2, noise[2], scale), Gain(_3, noise[3], scale),
        Gain(_4, noise[4], scale), Gain(_5, noise[5], scale), Gain(_6, noise[6], scale), Gain(_7, noise[7], scale));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public DctColumn<T> Dct()
    {
        T s0 = _0 + _7, s1 = _1 + _6, s2 = _2 + _5, s3 = _3 + _4;
        T outer = s0 + s3, inner = s1 + s2;
        Rotate(s0 - s3, s1 - s2, out var f2, out var f6);
        Odd(_0 - _7, _1 - _6, _2 - _5, _3 - _4, out var f1, out var f3, out var f5, out var f7);
        return new(T.All(C4) * (outer + inner), f1, f2, f3, T.All(C4) * (outer - inner), f5, f6, f7);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public DctColumn<T> InverseDct()
    {
        T outer = T.All(C4) * (_0 + _4), inner = T.All(C4) * (_0 - _4);
        Rotate(_2, _6, out var a, out var b);
        Odd(_1, _3, _5, _7, out var d0, out var d1, out var d2, out var d3);
        T s0 = outer + a, s1 = inner + b, s2 = inner - b, s3 = outer - a;
        return new(s0 + d0, s1 + d1, s2 + d2, s3 + d3, s3 - d3, s2 - d2, s1 - d1, s0 - d0);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static T Gain(T signal, float noise, T scale)
    {
        var power = T.MultiplyAdd(signal, signal, T.All(1e-20f));
        return power / T.MultiplyAdd(T.All(noise), scale, power);
    }

    // The matrices of Rotate and Odd are symmetric, so each serves both the forward and the inverse transform.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Rotate(T a, T b, out T first, out T second)
    {
        first = T.MultiplyAdd(T.All(C2), a, T.All(C6) * b);
        second = T.MultiplyAdd(T.All(C6), a, T.All(-C2) * b);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Odd(T a, T b, T c, T d, out T first, out T second, out T third, out T fourth)
    {
        first = T.MultiplyAdd(T.All(C1), a, T.MultiplyAdd(T.All(C3), b, T.MultiplyAdd(T.All(C5), c, T.All(C7) * d)));
        second = T.MultiplyAdd(T.All(C3), a, T.MultiplyAdd(T.All(-C7), b, T.MultiplyAdd(T.All(-C1), c, T.All(-C5) * d)));
        third = T.MultiplyAdd(T.All(C5), a, T.MultiplyAdd(T.All(-C1), b, T.MultiplyAdd(T.All(C7), c, T.All(C3) * d)));
        fourth = T.MultiplyAdd(T.All(C7), a, T.MultiplyAdd(T.All(-C5), b, T.MultiplyAdd(T.All(C3), c, T.All(-C1) * d)));
    }
}
