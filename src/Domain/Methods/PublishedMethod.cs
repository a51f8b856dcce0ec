using Deblur.Blurs;
using Deblur.Decision;
using Deblur.Kernels;
using Deblur.Methods.Auto;
using Deblur.Pixels;
using Deblur.Search;
using Deblur.Survey;

namespace Deblur.Methods;

/// <summary>A method from a paper, which expects a grey picture of modest size and to be told the kernel's size.</summary>
internal abstract class PublishedMethod : IMethod
{
    // In pixels. It is added to the size that auto finds, since a window that is too small cuts the kernel off.
    private const int SizeMargin = 4;

    // For a blur that varies, a kernel is estimated in up to this many parts each way.
    private const int PartsAcross = 4;

    // A part's side is the larger of these two: in pixels, and in kernel sizes.
    private const int LeastPartSide = 160, PartInKernels = 6;

    // The share of the progress that finding the size takes.
    private const double SurveyShare = 0.2;

    // The standard deviation of brightness to which the picture is stretched.
    private const float StandardDeviation = 0.2f;

    // A picture with less contrast than this is stretched only as far as one with this.
    private const float LeastDeviation = 0.02f;

    public abstract MethodInfo Info { get; }

    public Finding Find(PictureSurvey survey, DeblurOptions options, RunContext run)
    {
        var notices = new List<Notice>();
        var (size, light) = options.KernelSize is { } given
            ? (given | 1, options.Light)
            : SizeAndLight(survey, options, notices, run.Part(0, SurveyShare));
        var largest = OptionRules.LargestKernelFor(Math.Min(survey.Area.Width, survey.Area.Height));
        if (size > largest)
        {
            notices.Add(NoticeKinds.KernelLimitedByPicture.With(
                $"A blur of {size} pixels cannot be measured in so small a picture, so the kernel was limited to {largest}."));
            size = largest;
        }

        using var blurred = survey.Picture.Brightness(survey.Window(WindowSide(size)), light);
        var rest = run.Part(options.KernelSize is null ? SurveyShare : 0, 1);
        var parameters = new ParameterValues(options.Parameters);
        BlurField blur = options.Blur == BlurModel.Varying
            ? InParts(survey, options, size, light, parameters, rest)
            : new UniformBlur(Finished(blurred, size, parameters, rest));
        var finding = KnownBlur.Assess(survey, blur, options with { Light = light }, run);
        return Annotate(finding with { Notices = [.. notices, .. finding.Notices] }, blurred);
    }

    /// <summary>A kernel of an odd size, at most half the picture's shorter side, from brightness from 0 to 1.</summary>
    public Plane Estimate(Plane blurred, int kernelSize, ParameterValues parameters, RunContext run)
    {
        using var stretched = Stretched(blurred);
        return Solve(stretched, kernelSize, parameters, run);
    }

    /// <summary>The paper's algorithm, on a picture of standard contrast.</summary>
    protected abstract Plane Solve(Plane blurred, int kernelSize, ParameterValues parameters, RunContext run);

    /// <summary>The side of the part of a large picture to estimate from.</summary>
    protected virtual int WindowSide(int kernelSize) => Math.Max(384, 6 * kernelSize);

    /// <summary>Adds what else the paper measures.</summary>
    protected virtual Finding Annotate(Finding finding, Plane blurred) => finding;

    private Kernel Finished(Plane blurred, int size, ParameterValues parameters, RunContext run)
    {
        using var estimate = Estimate(blurred, size, parameters, run);
        return estimate.Finish();
    }

    private CameraBlur InParts(
        PictureSurvey survey, DeblurOptions options, int size, Light light, ParameterValues parameters, RunContext run)
    {
        var area = survey.Area;
        var side = Math.Min(Math.Min(area.Width, area.Height), Math.Max(LeastPartSide, PartInKernels * size));
        var kernels = run.Map([.. area.Spread(side, PartsAcross)], (part, share) =>
        {
            using var blurred = survey.Picture.Brightness(part, light);
            return ((part.X + side / 2f, part.Y + side / 2f), Finished(blurred, size, parameters, share));
        });
        return PathThroughKernels.Fit(kernels, Lens.Of(survey.Picture.Width, survey.Picture.Height, options.FocalLength), run).ToBlur();
    }

    // The papers' weights and thresholds assume a well exposed picture. The mean says nothing of the blur, and is taken away.
    private static Plane Stretched(Plane blurred)
    {
        var mean = (float)blurred.Mean();
        var stretched = blurred.Clone();
        stretched.Scale(1, -mean);
        var deviation = (float)Math.Sqrt(stretched.Dot(stretched) / stretched.Length);
        stretched.Scale(StandardDeviation / Math.Max(deviation, LeastDeviation));
        return stretched;
    }

    // Only the size and the light are taken from auto, never its kernel.
    private (int Size, Light Light) SizeAndLight(PictureSurvey survey, DeblurOptions options, List<Notice> notices, RunContext run)
    {
        var model = options.Blur == BlurModel.Varying ? BlurModel.Varying : BlurModel.Uniform;
        var found = new AutoMethod().Find(survey, options with { Blur = model, Always = true }, run);
        using var kernel = found.Blur.Kernel.ToPlane();
        var size = found.Blur.ChangePerPixel > 0
            ? Math.Max(found.Blur.LargestKernel.Width, found.Blur.LargestKernel.Height)
            : kernel.Extent();
        if (size > Info.MaxKernelSize)
        {
            notices.Add(NoticeKinds.KernelLimitedByMethod.With(
                $"The blur seems to span {size} pixels, and {Info.Name} is limited to {Info.MaxKernelSize}. Try the method auto."));
        }

        return (Math.Min((size + SizeMargin) | 1, Info.MaxKernelSize), found.Blur.Light);
    }
}
