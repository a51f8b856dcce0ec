namespace Deblur.Numerics;

/// <summary>
/// One hardware vector of floats. Code that is limited by arithmetic is written once against this and compiled for each width;
/// code that is limited by memory uses <see cref="System.Numerics.Vector{T}"/>, which stops at 256 bits.
/// </summary>
internal unsafe interface ILanes<T>
    where T : unmanaged, ILanes<T>
{
    static abstract int Count { get; }

    static abstract T operator +(T a, T b);

    static abstract T operator -(T a, T b);

    static abstract T operator *(T a, T b);

    static abstract T operator /(T a, T b);

    static abstract T All(float value);

    static abstract T Max(T a, T b);

    /// <summary>a·b + c, fused where the processor can.</summary>
    static abstract T MultiplyAdd(T a, T b, T c);

    /// <summary>Four floats from each of <see cref="Count"/> / 4 places, <paramref name="stride"/> floats apart.</summary>
    static abstract T LoadQuads(float* source, nint stride);

    /// <summary>a0 b0 a1 b1, in each group of four lanes.</summary>
    static abstract T ZipLow(T a, T b);

    /// <summary>a2 b2 a3 b3, in each group of four lanes.</summary>
    static abstract T ZipHigh(T a, T b);
}
