using Deblur.Kernels;
using Deblur.Methods;
using Deblur.Methods.Spectral;

namespace Deblur.Benchmarks.Papers;

/// <summary>The claim: the regulariser is far lower at the true kernel than at no blur, and its minimiser is near the truth.</summary>
internal static class SpectralExperiment
{
    public static void Run(IReadOnlyList<Trial> trials)
    {
        Console.WriteLine("| case | h(no blur) / h(true) | h(true) / least h | minimiser's similarity | sharpness, sharp / blurred |");
        Console.WriteLine("|---|---|---|---|---|");
        var rows = trials.Select(Measure).ToList();
        foreach (var (name, row) in trials.Select(trial => trial.Case.Name).Zip(rows))
        {
            Print(name, row);
        }

        Print("median", [.. rows[0].Select((_, column) => rows.Select(row => row[column]).Median())]);
    }

    private static double[] Measure(Trial trial)
    {
        using Plane blurred = Trial.Grey(trial.Case.Blurred), sharp = Trial.Grey(trial.Case.Sharp), truth = trial.Kernel.ToPlane();
        var size = trial.Kernel.Size;
        using var regulariser = SpectralMethod.Regulariser(blurred, size, ParameterValues.Defaults, RunContext.Alone);
        using Plane none = KernelCleanup.Point(size, size), square = truth.Reframe(size, size), minimiser = regulariser.Minimiser();
        var atTruth = regulariser.ValueAt(square);
        return
        [
            regulariser.ValueAt(none) / atTruth,
            atTruth / regulariser.ValueAt(minimiser),
            KernelSimilarity.Of(minimiser, truth),
            SpectralMethod.Sharpness(sharp) / SpectralMethod.Sharpness(blurred),
        ];
    }

    private static void Print(string name, double[] row) =>
        Console.WriteLine($"| {name} | {row[0]:F0} | {row[1]:F1} | {row[2]:F2} | {row[3]:F1} |");
}
