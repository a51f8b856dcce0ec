using Deblur.Kernels;
using Deblur.Networks;
using Deblur.Survey;

namespace Deblur.Decision;

/// <summary>Gives a forecast from an estimate's features.</summary>
internal delegate Forecast ForecastModel(Estimate estimate, double[] features);

/// <summary>
/// Forecasts what each estimate of one picture's blur is worth, from its signs, a trial, and the picture's own sharpness.
/// </summary>
/// <param name="survey">The picture.</param>
/// <param name="model">Left out, the one that training/recipe/decision.py fitted, for which the training passes its own.</param>
internal sealed class Forecaster(PictureSurvey survey, ForecastModel? model = null)
{
    // In decibels. Many streaks can talk the model past such a trial, but in training few of those blurs helped.
    private const double PlainLoss = -1;

    private static readonly Perceptron Trained = ModelFile.Read("decision", reader => new Perceptron(reader));

    public Forecast Of(Estimate estimate, RunContext run)
    {
        using var weights = estimate.Blur.Kernel.ToPlane();
        var spread = KernelMoments.Of(weights).Spread;
        var sharpShare = SharpParts.Despite(survey, spread);
        var trial = Trial.Of(survey, estimate.Blur, run);
        var features = Features(estimate, trial, spread, sharpShare);
        var forecast = model is null ? ByTraining(features) : model(estimate, features);
        forecast = forecast with
        {
            InputError = Math.Exp(trial.InputError),
            Spread = spread,
            SharpShare = sharpShare,
            IsGentle = estimate.Blur is { IsSimple: true, Kernel.Kind: KernelKind.Gaussian },
            IsProven = estimate.Part is not null,
        };
        return trial.Gain < PlainLoss && !forecast.IsProven ? forecast.Doubted() : forecast;
    }

    public static Forecast ByTraining(double[] features)
    {
        var outputs = Trained.Apply(features);
        return new Forecast(outputs[0], Logistic.Of(outputs[1]), Logistic.Of(outputs[2]), Logistic.Of(outputs[3]));
    }

    // A change here needs the decision trained again.
    private double[] Features(Estimate estimate, Trial trial, double spread, double sharpShare)
    {
        var (blur, signs) = estimate;
        return
        [
            trial.Gain, Math.Asinh(trial.Gain), Math.Asinh(trial.WorstGain), Math.Asinh(trial.BestGain), trial.InputError,
            Math.Asinh(50 * signs.Spectral), Math.Asinh(10 * signs.Handedness), Math.Log(signs.Thickness), Math.Log(0.5 + spread),
            Math.Asinh(signs.Streak?.Support ?? 0), Math.Asinh(5 * survey.FineDetail), survey.Sharpness, Math.Sqrt(sharpShare),
            Flag(blur.Kernel.Kind == KernelKind.Line), Flag(blur.Kernel.Kind == KernelKind.Defocus),
            Flag(blur.Kernel.Kind == KernelKind.Gaussian),
            Flag(blur.ChangePerPixel > 0), Flag(blur.Part is not null), Flag(blur.Light == Light.Linear),
        ];

        static double Flag(bool holds) => holds ? 1 : 0;
    }
}
