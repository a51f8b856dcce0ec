using System.Runtime.InteropServices;

namespace Deblur.Benchmarks.Speed;

/// <summary>FFTW's tuned real forward and inverse pair, from the system's library. It is GPL, and only the benchmarks load it.</summary>
internal sealed unsafe partial class Fftw : IDisposable
{
    private const string Library = "libfftw3f.so.3";
    private const uint Measure = 0;
    private const int UnitSide = 512;

    private readonly void* _pixels, _spectrum;
    private readonly nint _forward, _inverse;

    public Fftw(int side)
    {
        var bytes = (nuint)(side * (side + 2) * sizeof(float));
        _pixels = NativeMemory.AlignedAlloc(bytes, 64);
        _spectrum = NativeMemory.AlignedAlloc(bytes, 64);
        _forward = PlanForward(side, side, _pixels, _spectrum, Measure);
        _inverse = PlanInverse(side, side, _spectrum, _pixels, Measure);

        // The pair is not normalised, so anything but zeros would overflow.
        NativeMemory.Clear(_pixels, bytes);
    }

    /// <summary>The unit of time for speed figures, in seconds: one pair at 512 x 512.</summary>
    public static double Unit()
    {
        using var fftw = new Fftw(UnitSide);
        return Enumerable.Range(0, 1000).Select(_ => Timing.Seconds(fftw.RunPair)).Median();
    }

    public void RunPair()
    {
        Execute(_forward);
        Execute(_inverse);
    }

    public void Dispose()
    {
        Destroy(_forward);
        Destroy(_inverse);
        NativeMemory.AlignedFree(_pixels);
        NativeMemory.AlignedFree(_spectrum);
    }

    [LibraryImport(Library, EntryPoint = "fftwf_plan_dft_r2c_2d")]
    private static partial nint PlanForward(int rows, int columns, void* pixels, void* spectrum, uint flags);

    [LibraryImport(Library, EntryPoint = "fftwf_plan_dft_c2r_2d")]
    private static partial nint PlanInverse(int rows, int columns, void* spectrum, void* pixels, uint flags);

    [LibraryImport(Library, EntryPoint = "fftwf_execute")]
    private static partial void Execute(nint plan);

    [LibraryImport(Library, EntryPoint = "fftwf_destroy_plan")]
    private static partial void Destroy(nint plan);
}
