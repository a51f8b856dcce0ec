using Deblur.Benchmarks.Inference;
using Deblur.Benchmarks.Papers;
using Deblur.Benchmarks.Quality;
using Deblur.Benchmarks.Speed;

switch (args)
{
    case ["fft"]:
        FftBenchmark.Run();
        return 0;
    case ["networks"]:
        NetworkBenchmark.Run();
        return 0;
    case ["speed", var large, .. var small]:
        SpeedBenchmark.Run(large, small);
        return 0;
    case ["alone", var path]:
        SpeedBenchmark.Alone(path);
        return 0;
    case ["quality", _, ..]:
        AutoBenchmark.Quality(args[1..]);
        return 0;
    case ["check", _, ..]:
        CheckBenchmark.Run(args[1..]);
        return 0;
    case ["ablation", var every, _, ..] when int.TryParse(every, out var step) && step > 0:
        Ablation.Run(step, args[2..]);
        return 0;
    case ["sheets", var inputs, var results, var output]:
        ContactSheets.Write(inputs, results, output);
        return 0;
    case ["papers", .. var rest]:
        return PaperBenchmarks.Run(rest);
    default:
        Console.Error.WriteLine(
            "Usage: fft | networks | speed LARGE_SET SET... | quality SET... | check FOLDER... | ablation EVERY SET..."
            + " | sheets INPUTS RESULTS OUT | papers");
        return 2;
}
