using static Deblur.Methods.NonLocal.NonLocalMethod;

namespace Deblur.Benchmarks.Papers;

/// <summary>The claims: patches of 5 beat patches of 1, and a ridge weighted by frequency beats a plain one.</summary>
internal static class NonLocalExperiment
{
    public static void Run(IReadOnlyList<Trial> trials)
    {
        Console.WriteLine($"| variant | {Score.Header} |\n|---|---|---|---|");
        Row("patches of 5, weighted ridge");
        Row("patches of 1", (PatchSize, 1));

        // A patch of 5 along a thin edge has about √5 times one gradient's norm, so this η rejects about as much.
        Row("patches of 1, η divided by √5", (PatchSize, 1), (Eta, Eta.Default / Math.Sqrt(5)));
        Row("plain ridge of the same mean", (FrequencyWeights, 0));

        void Row(string label, params (MethodParameter, double)[] parameters)
        {
            var scores = trials.Select(trial => trial.Run(trial.Options("nonlocal", parameters))).ToList();
            Console.WriteLine($"| {label} | {Score.Summary(scores)} |");
        }
    }
}
