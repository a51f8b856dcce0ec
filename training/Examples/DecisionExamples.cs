using System.Globalization;
using Deblur.Blurs;
using Deblur.Decision;
using Deblur.Methods;
using Deblur.Methods.Auto;
using Deblur.Metrics;
using Deblur.Pixels;
using Deblur.Restoration;
using Deblur.Survey;

namespace Deblur.Training;

/// <summary>Writes a row for each estimate that <c>auto</c> weighs on a case: its true gain, and then its features.</summary>
internal sealed class DecisionExamples(Case @case, PictureSurvey survey, Fidelity fidelity)
{
    // The truth stands in for the model: a gain of this many decibels ends the search, as a sure forecast would.
    private const double SureGain = 3, TrustedGain = 1;

    // One case in so many is also given a kernel: the true one, or every other time a wrong one.
    private const int GivenEvery = 3;

    // The camera's path is slow to find, so it is tried on one in so many of the cases whose camera did not turn.
    private const int PathEvery = 4;

    // Sets the margin that is not compared, and the reach of the alignment.
    private const int AssumedKernelSize = 31;

    private readonly List<string> _rows = [];
    private readonly double _inputError = ErrorOf(survey.Picture, fidelity);

    public static void Write(Case @case)
    {
        using var survey = new PictureSurvey(@case.Blurred, RunContext.Alone);
        using var truth = @case.Sharp.Brightness(survey.Picture.Bounds);
        using var fidelity = new Fidelity(truth, Math.Max(AssumedKernelSize, @case.Kernel?.Size ?? 0));
        File.WriteAllLines(
            @case.Stem + ".rows", survey.WhyUnmeasurable() is null ? new DecisionExamples(@case, survey, fidelity).Rows() : []);
    }

    private static double ErrorOf(Picture picture, Fidelity fidelity)
    {
        using var brightness = picture.Brightness(picture.Bounds);
        return fidelity.SquaredError(brightness) + 1e-7;
    }

    private List<string> Rows()
    {
        new AutoMethod(model: Record).Find(survey, new DeblurOptions(), RunContext.Alone);
        if (@case.Kernel is { } kernel && @case.Number % GivenEvery == 0)
        {
            var given = new UniformBlur(@case.Number % 2 == 0 ? kernel : TileExamples.Transposed(kernel));
            var estimate = KnownBlur.Measure(new Pyramid(survey, RunContext.Alone), given, Light.Auto, RunContext.Alone);
            new Forecaster(survey, Record).Of(estimate, RunContext.Alone);
        }

        return _rows;
    }

    private Forecast Record(Estimate estimate, double[] features)
    {
        var restored = Restorer.Restore(survey, estimate.Blur, new DeblurOptions { Finish = Finish.Plain }, RunContext.Alone);
        var gain = 10 * Math.Log10(_inputError / ErrorOf(restored, fidelity));
        _rows.Add(string.Join(',', features.Prepend(gain).Select(value => value.ToString("F4", CultureInfo.InvariantCulture))));
        var isSharp = @case.Kind == "none" && @case.Number % PathEvery > 0 && _rows.Count > 1;
        var confidence = @case.Kind == "none" ? 0 : gain > SureGain ? 1 : gain > TrustedGain || estimate.Part is not null ? 0.9 : 0;
        return new Forecast(gain, confidence, isSharp ? 1 : 0, @case.Kind == "turn" || @case.Number % PathEvery == 0 ? 1 : 0);
    }
}
