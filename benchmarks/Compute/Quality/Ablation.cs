using Deblur.Decision;
using Deblur.Methods.Auto;
using Deblur.Search;
using Deblur.Survey;

namespace Deblur.Benchmarks.Quality;

/// <summary>What each stage of <c>auto</c> gains, and what it costs, from a run without it.</summary>
internal static class Ablation
{
    private static readonly Stages[] Singles = [.. Enum.GetValues<Stages>().Where(stage => stage != Stages.All)];

    /// <summary>Takes every <paramref name="step"/>th case of each folder.</summary>
    public static void Run(int step, string[] folders)
    {
        var cases = folders
            .SelectMany(folder => CaseFolder.Read(folder).Where((_, index) => index % step == 0).Select(@case => (folder, @case)))
            .AsParallel()
            .Select(one => Compare(CaseFolder.NameOf(one.folder), one.@case))
            .ToArray();
        var seconds = cases.Sum(one => one.Whole.Seconds);
        Console.WriteLine($"{cases.Length} cases gain {cases.Average(one => one.Whole.Gain):F2} dB with every stage.\n");
        Console.WriteLine("| left out | mean loss, dB | the set that loses most | the search's time without it |\n|---|---|---|---|");
        foreach (var stage in Singles)
        {
            var worst = cases.GroupBy(one => one.Set).MaxBy(set => set.Average(one => one.Loss(stage)))!;
            Console.WriteLine($"| {stage} | {cases.Average(one => one.Loss(stage)):F2} | "
                + $"`{worst.Key}`, {worst.Average(one => one.Loss(stage)):F2} | "
                + $"{cases.Sum(one => one.Without[stage].Seconds) / seconds:0%} |");
        }
    }

    // All runs of a case follow each other, so that the machine's changing speed affects them alike.
    private static Comparison Compare(string set, Case @case)
    {
        using var score = new CaseScore(@case);
        List<(BlurField Blur, double Gain)> restored = [];
        return new Comparison(set, With(Stages.All), Singles.ToDictionary(stage => stage, stage => With(Stages.All & ~stage)));

        Attempt With(Stages stages)
        {
            using var survey = new PictureSurvey(@case.Blurred, RunContext.Alone);
            Finding? finding = null;
            var seconds = Timing.Seconds(() => finding = new AutoMethod(stages).Find(survey, new DeblurOptions(), RunContext.Alone));
            return new Attempt(finding!.Advice == Outcome.Deblurred ? GainOf(finding.Blur, survey) : 0, seconds);
        }

        // Most stages do not change most cases' blurs.
        double GainOf(BlurField blur, PictureSurvey survey)
        {
            if (!restored.Exists(one => one.Blur.IsSameAs(blur)))
            {
                restored.Add((blur, score.GainOf(blur, survey, Finish.Learned)));
            }

            return restored.Find(one => one.Blur.IsSameAs(blur)).Gain;
        }
    }

    private sealed record Attempt(double Gain, double Seconds);

    private sealed record Comparison(string Set, Attempt Whole, Dictionary<Stages, Attempt> Without)
    {
        public double Loss(Stages stage) => Whole.Gain - Without[stage].Gain;
    }
}
