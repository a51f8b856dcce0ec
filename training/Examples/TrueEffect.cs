using Deblur.Metrics;
using Deblur.Pixels;
using Deblur.Restoration;
using Deblur.Survey;

namespace Deblur.Training;

/// <summary>What removing a blur did to a picture.</summary>
/// <param name="Gain">In decibels.</param>
/// <param name="LocalGain">The same where it changed anything.</param>
/// <param name="WorstLoss">The root mean square error that it added to its worst block, beyond doubling what was there.</param>
internal readonly record struct Effect(double Gain, double LocalGain, double WorstLoss);

/// <summary>Measures restorations of one picture against its sharp twin.</summary>
internal sealed class TrueEffect : IDisposable
{
    // In pixels. The first sets the margin that is not compared, and the reach of the alignment. The second is half of a block's side.
    private const int AssumedKernelSize = 31, BlockReach = 32;

    private readonly PictureSurvey _survey;
    private readonly Fidelity _fidelity;
    private readonly Plane _input, _inputErrors;

    public TrueEffect(PictureSurvey survey, Picture sharp, int kernelSize)
    {
        using var truth = sharp.Brightness(sharp.Bounds);
        (_survey, _fidelity) = (survey, new Fidelity(truth, Math.Max(AssumedKernelSize, kernelSize)));
        _input = survey.Picture.Brightness(sharp.Bounds);
        _inputErrors = _fidelity.SquaredErrors(_input);
    }

    public Effect Of(BlurField blur, Finish finish)
    {
        var restored = Restorer.Restore(_survey, blur, new DeblurOptions { Finish = finish }, RunContext.Alone);
        using var brightness = restored.Brightness(restored.Bounds);
        using var errors = _fidelity.SquaredErrors(brightness);
        brightness.AddScaled(_input, -1);
        brightness.Multiply(brightness);
        brightness.Threshold(0);
        using var changed = brightness.Crop(brightness.Bounds.Grown((errors.Width - brightness.Width) / 2));
        using var added = errors.Clone();
        added.AddScaled(_inputErrors, -2);
        using var blocks = added.BoxMean(BlockReach);
        return new Effect(
            Decibels(_inputErrors.Sum(), errors.Sum()), Decibels(_inputErrors.Dot(changed), errors.Dot(changed)),
            Math.Sqrt(Math.Max(0, blocks.Max())));

        static double Decibels(double before, double after) => 10 * Math.Log10((before + 0.01) / (after + 0.01));
    }

    public void Dispose() => Array.ForEach<IDisposable>([_fidelity, _input, _inputErrors], part => part.Dispose());
}
