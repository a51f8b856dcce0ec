using Deblur.Kernels;
using Deblur.Methods;
using Deblur.Methods.RowColumn;

namespace Deblur.Benchmarks.Papers;

/// <summary>The claim: the kernel's support shrinks from a generous box to the true line.</summary>
internal static class RowColumnExperiment
{
    // Weights under this share of the peak are a line's soft flanks.
    private const float LineShare = 0.25f;

    public static void Run(IReadOnlyList<Trial> trials)
    {
        Console.WriteLine("| case | pixels after each pass | true pixels | true mass inside | within a pixel |\n|---|---|---|---|---|");
        foreach (var trial in trials)
        {
            var size = 2 * trial.Case.KernelSize + 1;
            var counts = new List<double> { size * size };
            using Plane blurred = Trial.Grey(trial.Case.Blurred), kernel = trial.Kernel.ToPlane(), truth = kernel.Reframe(size, size);
            blurred.Scale(1, -(float)blurred.Mean());
            using var support = RowColumnMethod.FindSupport(
                blurred, size, ParameterValues.Defaults, RunContext.Alone, pass => counts.Add(pass.Sum()));
            using var widened = RowColumnMethod.Widened(support);
            var line = truth.Values.ToArray().Count(weight => weight >= LineShare * truth.Max());
            var inside = $"{support.Dot(truth):P0} | {widened.Dot(truth):P0}";
            Console.WriteLine($"| {trial.Case.Name} | {string.Join(", ", counts)} | {line} | {inside} |");
        }
    }
}
