using Deblur.Metrics;
using Deblur.Pixels;
using Deblur.Restoration;
using Deblur.Survey;

namespace Deblur.Benchmarks.Quality;

/// <summary>Compares a case's results with its sharp twin, as PSNR on brightness.</summary>
internal sealed class CaseScore : IDisposable
{
    private readonly Plane _sharp;
    private readonly Fidelity _fidelity;

    public CaseScore(Case @case)
    {
        _sharp = @case.Sharp.Brightness(@case.Sharp.Bounds);
        _fidelity = new Fidelity(_sharp, @case.KernelSize);
        Input = Psnr(@case.Blurred);
    }

    /// <summary>The blurred picture's, in decibels.</summary>
    public double Input { get; }

    /// <summary>The decibels that removing a blur adds.</summary>
    public double GainOf(BlurField blur, PictureSurvey survey, Finish finish) =>
        Psnr(Restorer.Restore(survey, blur, new DeblurOptions { Finish = finish }, RunContext.Alone)) - Input;

    public void Dispose() => Array.ForEach<IDisposable>([_fidelity, _sharp], part => part.Dispose());

    private double Psnr(Picture picture)
    {
        using var brightness = picture.Brightness(picture.Bounds);
        return Fidelity.Psnr(_fidelity.SquaredError(brightness));
    }
}
