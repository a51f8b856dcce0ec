using static Deblur.Methods.LowRank.LowRankMethod;

namespace Deblur.Benchmarks.Papers;

/// <summary>The claim: too large a kernel size does harm, and the low-rank term prevents it.</summary>
internal static class LowRankExperiment
{
    public static void Run(IReadOnlyList<Trial> trials)
    {
        Console.WriteLine("| PSNR, dB | true size | twice | three times |\n|---|---|---|---|");
        Row("with the low-rank term");
        Row("without it", (Tau, 0), (Mu, 0));

        // Cutting faint weights removes the same noise, and so hides what the term does.
        Row("with it, and no threshold", (Threshold, 0));
        Row("with neither", (Tau, 0), (Mu, 0), (Threshold, 0));

        void Row(string label, params (MethodParameter, double)[] parameters)
        {
            var cells = Enumerable.Range(1, 3).Select(times => trials.Average(trial =>
                trial.Run(trial.Options("lowrank", parameters) with { KernelSize = times * trial.Case.KernelSize }).Psnr));
            Console.WriteLine($"| {label} | {string.Join(" | ", cells.Select(psnr => $"{psnr:F2}"))} |");
        }
    }
}
