using Deblur.Benchmarks.Speed;

switch (args)
{
    case ["fft"]:
        FftBenchmark.Run();
        return 0;
    default:
        Console.Error.WriteLine("Usage: fft");
        return 2;
}
