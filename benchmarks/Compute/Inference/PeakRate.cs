using System.Runtime.CompilerServices;

namespace Deblur.Benchmarks.Inference;

/// <summary>The most multiply-adds that one core does in a second, on the widest vectors that the runtime may use.</summary>
internal static class PeakRate
{
    // Enough independent sums to hide the latency of two multiply-add units.
    private const int Sums = 10, Steps = 10_000_000;

    public static double Measure() => Lanes.Widest switch
    {
        16 => Measure<Lanes512>(),
        8 => Measure<Lanes256>(),
        _ => Measure<Lanes128>(),
    };

    private static double Measure<T>()
        where T : unmanaged, ILanes<T> => (double)T.Count * Sums * Steps / Timing.Seconds(() => Spin<T>());

    // It returns its sums and is never inlined, so that the compiler cannot drop the work.
    [MethodImpl(MethodImplOptions.NoInlining)]
    private static T Spin<T>()
        where T : unmanaged, ILanes<T>
    {
        T factor = T.All(0.5f), term = T.All(1);
        T a = T.All(0), b = T.All(1), c = T.All(2), d = T.All(3), e = T.All(4);
        T f = T.All(5), g = T.All(6), h = T.All(7), i = T.All(8), j = T.All(9);
        for (var step = 0; step < Steps; step++)
        {
            a = T.MultiplyAdd(a, factor, term);
            b = T.MultiplyAdd(b, factor, term);
            c = T.MultiplyAdd(c, factor, term);
            d = T.MultiplyAdd(d, factor, term);
            e = T.MultiplyAdd(e, factor, term);
            f = T.MultiplyAdd(f, factor, term);
            g = T.MultiplyAdd(g, factor, term);
            h = T.MultiplyAdd(h, factor, term);
            i = T.MultiplyAdd(i, factor, term);
            j = T.MultiplyAdd(j, factor, term);
        }

        return a + b + c + d + e + f + g + h + i + j;
    }
}
