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
    private static readonly double[] ConfidenceBounds = [0, 0.2, 0.5, 0.75, 0.9, 0.97, 1];

    public static void Quality(string[] folders)
    {
        var all = new List<Attempt>();
        Console.WriteLine("| set | cases | input, dB | gain | with `finish=plain` | worst gain | harmed | left alone |");
        Console.WriteLine("|---|---|---|---|---|---|---|---|");
        foreach (var folder in folders)
        {
            var attempts = Attempts(CaseFolder.Read(folder), Stages.All);
            all.AddRange(attempts);
            Console.WriteLine($"| `{Name(folder)}` | {attempts.Length} | {attempts.Average(a => a.Input):F2} | "
                + $"{attempts.Average(a => a.Gain):F2} | {attempts.Average(a => a.Advised ? a.Plain : 0):F2} | "
                + $"{attempts.Min(a => a.Gain):F2} | {attempts.Count(a => a.Gain < Harm)} | {attempts.Count(a => !a.Advised)} |");
        }

        Console.WriteLine($"\n| confidence | cases | better if restored | worse by over {-Harm} dB | mean gain, dB |");
        Console.WriteLine("|---|---|---|---|---|");
        foreach (var (from, to) in ConfidenceBounds.Zip(ConfidenceBounds.Skip(1)))
        {
            var gains = all.Where(a => a.Confidence > from && a.Confidence <= to).Select(a => a.Learned).ToArray();
            Console.WriteLine($"| {from} to {to} | {gains.Length} | {gains.Count(gain => gain > 0)} | {gains.Count(gain => gain < Harm)} | "
                + $"{gains.DefaultIfEmpty().Average():F1} |");
        }
    }

    /// <summary>Takes every <paramref name="step"/>th case of each folder.</summary>
    public static void Ablation(int step, string[] folders)
    {
        var sets = Array.ConvertAll(folders, folder => CaseFolder.Read(folder).Where((_, index) => index % step == 0).ToArray());
        Console.WriteLine($"| left out | {string.Join(" | ", folders.Select(Name))} |\n|---|{string.Concat(folders.Select(_ => "---|"))}");
        var whole = Array.ConvertAll(sets, set => Attempts(set, Stages.All));
        Row("nothing", whole, a => a.Gain);
        foreach (var stage in Enum.GetValues<Stages>().Where(stage => stage != Stages.All))
        {
            Row(stage.ToString(), Array.ConvertAll(sets, set => Attempts(set, Stages.All & ~stage)), a => a.Gain);
        }

        Row("Outcome", whole, a => a.Learned);

        static void Row(string name, Attempt[][] results, Func<Attempt, double> gain) =>
            Console.WriteLine($"| {name} | {string.Join(" | ", results.Select(set => $"{set.Average(gain):F2}"))} |");
    }

    private static string Name(string folder) => Path.GetFileName(Path.TrimEndingDirectorySeparator(folder));

    private static Attempt[] Attempts(IEnumerable<Case> cases, Stages stages) => [.. cases.AsParallel().Select(@case =>
    {
        using var survey = new PictureSurvey(@case.Blurred, RunContext.Alone);
        var finding = new AutoMethod(stages).Find(survey, new DeblurOptions(), RunContext.Alone);
        using var sharp = @case.Sharp.Brightness(@case.Sharp.Bounds);
        using var fidelity = new Fidelity(sharp, @case.KernelSize);
        var input = Psnr(@case.Blurred);
        return new Attempt(input, Gain(Finish.Plain), Gain(Finish.Learned), finding.Confidence, finding.Advice == Outcome.Deblurred);

        double Gain(Finish finish) =>
            Psnr(Restorer.Restore(survey, finding.Blur, new DeblurOptions { Finish = finish }, RunContext.Alone)) - input;

        double Psnr(Picture picture)
        {
            using var brightness = picture.Brightness(picture.Bounds);
            return Fidelity.Psnr(fidelity.SquaredError(brightness));
        }
    })];

    private sealed record Attempt(double Input, double Plain, double Learned, double Confidence, bool Advised)
    {
        public double Gain => Advised ? Learned : 0;
    }
}
