using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Deblur.Numerics;

/// <summary>Reinterprets a span of floats as SIMD vectors, so that a vectorised loop reads like its scalar formula.</summary>
internal static class VectorSpans
{
    /// <summary>The whole vectors in <paramref name="values"/>; a shorter rest is left out.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Span<Vector<float>> Vectors(this Span<float> values) => MemoryMarshal.Cast<float, Vector<float>>(values);
}
