using Deblur.Methods.Auto;
using Deblur.Metrics;
using Deblur.Pixels;
using Deblur.Restoration;
using Deblur.Search;
using Deblur.Survey;

namespace Deblur.Benchmarks.Quality;

/// <summary>The quality of <c>auto</c> on folders of cases: as it is, by its confidence, and with each stage left out.</summary>
internal static class AutoBenchmark
{
    private const double Harm = -0.5;
    private static readonly double[] ConfidenceBounds = [0, 0.2, 0.5, 0.8, 0.95, 1];

    public static void Quality(string[] folders)
    {
        var all = new List<Attempt>();
        Console.WriteLine("| set | cases | input, dB | result, dB | worst gain, dB | left alone |\n|---|---|---|---|---|---|");
        foreach (var folder in folders)
        {
            var attempts = Attempts(CaseFolder.Read(folder), Stages.All, detail: true);
            all.AddRange(attempts);
            Console.WriteLine($"| `{Name(folder)}` | {attempts.Length} | {attempts.Average(a => a.Input):F2} | {attempts.Average(a => a.Result):F2} | "
                + $"{attempts.Min(a => a.Result - a.Input):F2} | {attempts.Count(a => !a.Advised)} |");
        }

        Console.WriteLine($"\n| confidence | cases | mean gain if restored, dB | worse by over {-Harm} dB if restored |\n|---|---|---|---|");
        foreach (var (from, to) in ConfidenceBounds.Zip(ConfidenceBounds.Skip(1)))
        {
            var gains = all.Where(a => a.Confidence > from && a.Confidence <= to).Select(a => a.Restored - a.Input).ToArray();
            Console.WriteLine($"| {from} to {to} | {gains.Length} | {(gains.Length > 0 ? gains.Average() : 0):F1} | {gains.Count(gain => gain < Harm)} |");
        }
    }

    /// <summary>Takes every <paramref name="step"/>th case of each folder.</summary>
    public static void Ablation(int step, string[] folders)
    {
        var sets = Array.ConvertAll(folders, folder => CaseFolder.Read(folder).Where((_, index) => index % step == 0).ToArray());
        Console.WriteLine($"| left out | {string.Join(" | ", folders.Select(Name))} |\n|---|{string.Concat(folders.Select(_ => "---|"))}");
        var whole = Array.ConvertAll(sets, set => Attempts(set, Stages.All, detail: true));
        Row("nothing", whole, a => a.Result);
        foreach (var stage in Enum.GetValues<Stages>().Where(stage => stage != Stages.All))
        {
            Row(stage.ToString(), Array.ConvertAll(sets, set => Attempts(set, Stages.All & ~stage, detail: true)), a => a.Result);
        }

        Row("Verdict", whole, a => a.Restored);
        Row("Detail", Array.ConvertAll(sets, set => Attempts(set, Stages.All, detail: false)), a => a.Result);

        static void Row(string name, Attempt[][] results, Func<Attempt, double> psnr) =>
            Console.WriteLine($"| {name} | {string.Join(" | ", results.Select(set => $"{set.Average(psnr):F2}"))} |");
    }

    private static string Name(string folder) => Path.GetFileName(Path.TrimEndingDirectorySeparator(folder));

    private static Attempt[] Attempts(IEnumerable<Case> cases, Stages stages, bool detail) => [.. cases.AsParallel().Select(@case =>
    {
        using var survey = new PictureSurvey(@case.Blurred, RunContext.Alone);
        var finding = new AutoMethod(stages).Find(survey, new DeblurOptions(), RunContext.Alone);
        var restored = Restorer.Restore(survey, finding.Blur, 1, RunContext.Alone, detail);
        using var sharp = @case.Sharp.Brightness(@case.Sharp.Bounds);
        using var fidelity = new Fidelity(sharp, @case.KernelSize);
        return new Attempt(Psnr(@case.Blurred), Psnr(restored), finding.Confidence, finding.Advice == Outcome.Deblurred);

        double Psnr(Picture picture)
        {
            using var brightness = picture.Brightness(picture.Bounds);
            return Fidelity.Psnr(fidelity.SquaredError(brightness));
        }
    })];

    private sealed record Attempt(double Input, double Restored, double Confidence, bool Advised)
    {
        public double Result => Advised ? Restored : Input;
    }
}
