namespace Deblur.Benchmarks.Papers;

/// <summary>The figures of docs/methods.md.</summary>
internal static class PaperBenchmarks
{
    private static readonly Dictionary<string, Action<IReadOnlyList<Trial>>> Experiments = new()
    {
        ["spectral"] = SpectralExperiment.Run,
        ["nonlocal"] = NonLocalExperiment.Run,
        ["lowrank"] = LowRankExperiment.Run,
        ["rgtv"] = GraphExperiment.Run,
        ["rcs"] = RowColumnExperiment.Run,
    };

    public static int Run(string[] args)
    {
        switch (args)
        {
            case ["table", var shake, var gaussian, var defocus, var linear]:
                MethodTable.Run(Trial.All(shake), Trial.All(gaussian), Trial.All(defocus), Trial.All(linear));
                return 0;
            case [var name, var folder] when Experiments.TryGetValue(name, out var experiment):
                experiment(Trial.All(folder));
                return 0;
            default:
                Console.Error.WriteLine("Usage, with folders of cases whose kernels are known:");
                Console.Error.WriteLine("  papers table SHAKE GAUSSIAN DEFOCUS LINEAR");
                Console.Error.WriteLine($"  papers {string.Join('|', Experiments.Keys)} FOLDER");
                return 2;
        }
    }
}
