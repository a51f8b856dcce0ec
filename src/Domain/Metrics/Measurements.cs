using Deblur.Pixels;
using Deblur.Survey;

namespace Deblur.Metrics;

/// <summary>Fills in <see cref="QualityMetrics"/>.</summary>
internal static class Measurements
{
    /// <summary>The metrics that need no reference picture: noise, and sharpness before and after.</summary>
    public static QualityMetrics Blind(PictureSurvey survey, Picture result)
    {
        using var after = result.Brightness(survey.Sample);
        return new QualityMetrics { Noise = survey.Noise, SharpnessBefore = survey.Sharpness, SharpnessAfter = Sharpness.Of(after) };
    }

    /// <summary>Adds the comparison with the sharp picture, and with the restoration from the true kernel where there is one.</summary>
    public static QualityMetrics Against(
        this QualityMetrics metrics, Picture reference, Picture input, Picture result, Picture? ideal, int kernelSize)
    {
        using var fidelity = OnBrightness(reference, truth => new Fidelity(truth, kernelSize));
        var (error, ssim) = OnBrightness(result, fidelity.Compare);
        return metrics with
        {
            Psnr = Fidelity.Psnr(error),
            Ssim = ssim,
            Isnr = Fidelity.Psnr(error / OnBrightness(input, fidelity.SquaredError)),
            ErrorRatio = ideal is null ? null : error / OnBrightness(ideal, fidelity.SquaredError),
        };
    }

    private static T OnBrightness<T>(Picture picture, Func<Plane, T> measure)
    {
        using var brightness = picture.Brightness(picture.Bounds);
        return measure(brightness);
    }
}
