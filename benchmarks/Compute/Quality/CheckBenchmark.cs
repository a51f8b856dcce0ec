using Deblur.Imaging;

namespace Deblur.Benchmarks.Quality;

/// <summary>The check's verdicts on folders of pictures, and its sizes where a folder is a set of cases.</summary>
internal static class CheckBenchmark
{
    // A size is right if it is within this factor of the kernel's side.
    private const double SizeTolerance = 1.5;

    public static void Run(string[] folders)
    {
        Console.WriteLine("| pictures | count | `blurred` | `partlyBlurred` | `sharp` | `featureless` | right size |");
        Console.WriteLine("|---|---|---|---|---|---|---|");
        BlurVerdict[] verdicts = [BlurVerdict.Blurred, BlurVerdict.PartlyBlurred, BlurVerdict.Sharp, BlurVerdict.Featureless];
        foreach (var folder in folders)
        {
            var checks = Checks(folder).ToArray();
            var counts = verdicts.Select(verdict => checks.Count(one => one.Check.Verdict == verdict));
            var right = checks.Count(one => one.Check.Size / one.Size is >= 1 / SizeTolerance and <= SizeTolerance);
            var sizes = checks.All(one => one.Size is not null) ? $"{right}" : "";
            Console.WriteLine($"| `{CaseFolder.NameOf(folder)}` | {checks.Length} | {string.Join(" | ", counts)} | {sizes} |");
        }
    }

    private static IEnumerable<(BlurCheck Check, double? Size)> Checks(string folder) => File.Exists(Path.Combine(folder, "cases.csv"))
        ? CaseFolder.Read(folder).Select(@case => (Deblurrer.Check(@case.Blurred), @case.KernelSize > 1 ? @case.KernelSize : (double?)null))
        : Directory.GetFiles(folder).Where(path => Path.GetExtension(path).ToLowerInvariant() is ".jpg" or ".png")
            .Select(path => (FileDeblurrer.Check(path).Check, (double?)null));
}
