using System.Globalization;
using Deblur.Blurs;
using Deblur.Decision;
using Deblur.Methods;
using Deblur.Methods.Auto;
using Deblur.Proposals;
using Deblur.Survey;

namespace Deblur.Training;

/// <summary>
/// Runs <c>auto</c> on a case as users do, and writes a row for each estimate: whether it was given, what it truly did with each finish,
/// and its features. No proposer sees the truth. It only ends a search that has nothing left to find.
/// </summary>
internal sealed class JudgeExamples(Case @case, PictureSurvey survey, TrueEffect truth)
{
    // In decibels: a search ends once it is this near to the gain of the true kernel.
    private const double NearEnough = 0.8;

    // The share of the searches that go on all the same, so that the judge also meets what comes after a good estimate.
    private const double ExhaustiveShare = 0.15;

    // The share of the sharp pictures that a user insists on, with a kernel size of this many pixels. Most others end at the map.
    private const double InsistedShare = 0.25;
    private const int InsistedSize = 45;

    // The shares of the cases that are given their best estimate back, a wrong kernel, and their own path turned half round.
    private const double GivenBackShare = 0.15, WrongShare = 0.1, TurnedShare = 0.3;

    private readonly Random _random = new(@case.Number);
    private readonly List<string> _rows = [];
    private readonly List<(BlurField Blur, Effect Learned, Effect Plain)> _effects = [];
    private double _enough = double.PositiveInfinity;

    public static void Write(Case @case)
    {
        using var survey = new PictureSurvey(@case.Blurred, RunContext.Alone);
        using var truth = new TrueEffect(survey, @case.Sharp, @case.Kernel?.Size ?? 0);
        File.WriteAllLines(@case.Stem + ".rows", survey.WhyUnmeasurable() is null ? new JudgeExamples(@case, survey, truth).Rows() : []);
    }

    private List<string> Rows()
    {
        if (@case.Kernel is { } kernel)
        {
            var ideal = Give(new UniformBlur(kernel));
            _enough = _random.NextDouble() < ExhaustiveShare ? _enough : ideal - NearEnough;
            if (_random.NextDouble() < WrongShare)
            {
                Give(new UniformBlur(TileExamples.Transposed(kernel)));
            }

            // A path that is turned half round has the right spectrum, and can fool a trial.
            if (@case.Kind is "shake" or "long" or "longest" && _random.NextDouble() < TurnedShare)
            {
                Give(new UniformBlur(new Kernel([.. kernel.Weights.ToArray().Reverse()], kernel.Width, kernel.Height)));
            }
        }

        var (given, options) = (_effects.Count, new DeblurOptions
        {
            Focus = @case.Kind is "missed" or "slope" ? Focus.All : Focus.Auto,
            KernelSize = @case.Kind == "none" && _random.NextDouble() < InsistedShare ? InsistedSize : null,
        });
        new AutoMethod(model: Record).Find(survey, options, RunContext.Alone);
        if (_effects.Count > given && _random.NextDouble() < GivenBackShare)
        {
            Give(_effects.Skip(given).MaxBy(one => one.Learned.Gain).Blur);
        }

        return _rows;
    }

    // Returns its gain.
    private double Give(BlurField blur)
    {
        using var judge = new Judge(survey, new DeblurOptions(), Record);
        return KnownBlur.Measure(survey, blur, blur.Light, RunContext.Alone) is { } estimate
            ? judge.Of(estimate, RunContext.Alone).Gain
            : double.PositiveInfinity;
    }

    private Forecast Record(Estimate estimate, double[] features)
    {
        var blur = estimate.Blur;
        if (!_effects.Exists(one => one.Blur.IsSameAs(blur)))
        {
            _effects.Add((blur, truth.Of(blur, Finish.Learned), truth.Of(blur, Finish.Plain)));
        }

        var (_, learned, plain) = _effects.Find(one => one.Blur.IsSameAs(blur));
        var isGiven = estimate.Signs.IsGiven ? 1 : 0;
        double[] row = [isGiven, learned.Gain, learned.LocalGain, learned.WorstLoss, plain.Gain, plain.LocalGain, plain.WorstLoss];
        _rows.Add(string.Join(',', row.Concat(features).Select(value => value.ToString("F4", CultureInfo.InvariantCulture))));
        return new Forecast(learned.Gain, Confidence: 1, Improvable: learned.Gain > Math.Max(_enough, 1) ? 0 : 1);
    }
}
