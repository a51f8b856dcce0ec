using Deblur.Methods.Auto;
using Deblur.Survey;

namespace Deblur.Benchmarks.Quality;

/// <summary>The quality of <c>auto</c> on folders of cases: set by set, and by its confidence.</summary>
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
            var attempts = Attempts(CaseFolder.Read(folder));
            all.AddRange(attempts);
            Console.WriteLine($"| `{CaseFolder.NameOf(folder)}` | {attempts.Length} | {attempts.Average(a => a.Input):F2} | "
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

    private static Attempt[] Attempts(IEnumerable<Case> cases) => [.. cases.AsParallel().Select(@case =>
    {
        using var survey = new PictureSurvey(@case.Blurred, RunContext.Alone);
        using var score = new CaseScore(@case);
        var finding = new AutoMethod().Find(survey, new DeblurOptions(), RunContext.Alone);
        var (plain, learned) = (score.GainOf(finding.Blur, survey, Finish.Plain), score.GainOf(finding.Blur, survey, Finish.Learned));
        return new Attempt(score.Input, plain, learned, finding.Confidence, finding.Advice == Outcome.Deblurred);
    })];

    private sealed record Attempt(double Input, double Plain, double Learned, double Confidence, bool Advised)
    {
        public double Gain => Advised ? Learned : 0;
    }
}
