using System.Runtime.CompilerServices;

namespace Deblur.Numerics;

/// <summary>Complex transforms of one length, one in each lane, so that no pass needs a shuffle.</summary>
internal static unsafe class StripFft<T>
    where T : unmanaged, ILanes<T>
{
    /// <summary>Leaves the transform in <paramref name="run"/>, in the order of <see cref="FftLength.Slots"/>.</summary>
    public static void Scrambled(FftLength plan, Strip source, Strip run) => Run(plan, source, run, run, sort: false);

    /// <summary>
    /// Writes the transform to <paramref name="target"/> in natural order, with <paramref name="run"/> as working space. The source may be
    /// the same memory as either of those, but they must not overlap each other.
    /// </summary>
    public static void Sorted(FftLength plan, Strip source, Strip run, Strip target) => Run(plan, source, run, target, sort: true);

    private static void Run(FftLength plan, Strip source, Strip run, Strip target, bool sort)
    {
        foreach (var pass in plan.Passes)
        {
            var to = pass.Span == pass.Radix ? target : run;
            switch (pass.Radix)
            {
                case 8: Pass<Radix8>(plan, pass, source, to, sort); break;
                case 5: Pass<Radix5>(plan, pass, source, to, sort); break;
                case 4: Pass<Radix4>(plan, pass, source, to, sort); break;
                case 3: Pass<Radix3>(plan, pass, source, to, sort); break;
                default: Pass<Radix2>(plan, pass, source, to, sort); break;
            }

            source = run;
        }
    }

    private static void Pass<TButterfly>(FftLength plan, FftPass pass, Strip from, Strip to, bool sort)
        where TButterfly : struct, IButterfly
    {
        if (pass.Span == pass.Radix)
        {
            LastPass<TButterfly>(plan, pass.Radix, from, to, sort);
        }
        else
        {
            TwiddledPass<TButterfly>(plan.Length, pass, from, to);
        }
    }

    [MethodImpl(MethodImplOptions.NoInlining | MethodImplOptions.AggressiveOptimization)]
    private static void TwiddledPass<TButterfly>(int length, FftPass pass, Strip from, Strip to)
        where TButterfly : struct, IButterfly
    {
        nint span = pass.Span, radix = pass.Radix, step = span / radix;
        fixed (float* twiddles = pass.Twiddles)
        {
            for (nint start = 0; start < length; start += span)
            {
                for (nint i = 0; i < step; i++)
                {
                    TButterfly.Run<T>(from.Slice(start + i, step), to.Slice(start + i, step), twiddles + 2 * radix * i);
                }
            }
        }
    }

    [MethodImpl(MethodImplOptions.NoInlining | MethodImplOptions.AggressiveOptimization)]
    private static void LastPass<TButterfly>(FftLength plan, int radix, Strip from, Strip to, bool sort)
        where TButterfly : struct, IButterfly
    {
        var frequencies = plan.Frequencies;
        nint step = sort ? plan.Length / radix : 1;
        for (var start = 0; start < frequencies.Length; start += radix)
        {
            TButterfly.Run<T>(from.Slice(start, 1), to.Slice(sort ? frequencies[start] : start, step), null);
        }
    }
}
