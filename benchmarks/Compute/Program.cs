using Deblur.Benchmarks.Papers;
using Deblur.Benchmarks.Speed;

switch (args)
{
    case ["fft"]:
        FftBenchmark.Run();
        return 0;
    case ["papers", .. var rest]:
        return PaperBenchmarks.Run(rest);
    default:
        Console.Error.WriteLine("Usage: fft | papers");
        return 2;
}
