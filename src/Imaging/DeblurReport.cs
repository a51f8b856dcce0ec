using Deblur.Imaging.Fields;
using Deblur.Imaging.Formats;

namespace Deblur.Imaging;

/// <summary>What was found in a file, and what was done with it. Of a stack, it tells of the first page that was restored.</summary>
public sealed class DeblurReport
{
    internal DeblurReport(JobOutput output) =>
        (Summary, Format, Field, Check, Metrics) = (output.Report, output.Picture.Format, output.Field, output.Check, output.Quality);

    /// <summary>Whether the picture was changed.</summary>
    public Outcome Outcome => Summary.Outcome!.Value;

    /// <summary>From 0 to 1: the chance that removing the blur improves the picture, or, if it is already sharp, that this is so.</summary>
    public double Confidence => Summary.Confidence!.Value;

    /// <summary>Whether the input is blurred, how, and where; null unless the method is <c>auto</c>.</summary>
    public BlurCheck? Check { get; }

    /// <summary>The blur that was removed, at every place; null where the picture is unchanged.</summary>
    public BlurField? Field { get; }

    /// <summary>The same at the centre of the picture, or of its blurred part.</summary>
    public Kernel? Kernel => Field?.Kernel;

    /// <summary>The light in which the blur was removed.</summary>
    public Light Light => Summary.Light!.Value;

    /// <summary>The finish that ran; null where the picture is unchanged.</summary>
    public Finish? Finish => Summary.Finish;

    /// <summary>The format that was written.</summary>
    public PictureFormat Format { get; }

    /// <summary>Measurements of the input and the result.</summary>
    public QualityMetrics Metrics { get; }

    /// <summary>The time from decoding to encoding.</summary>
    public TimeSpan Elapsed => TimeSpan.FromSeconds(Summary.Metrics.Seconds);

    /// <summary>What the user should know, each with a code that a program can act on.</summary>
    public IReadOnlyList<Notice> Notices => Summary.Notices;

    internal JobReport Summary { get; }

    /// <summary>Writes <see cref="Field"/> as JSON, which <see cref="DeblurFileOptions.Kernel"/> takes back.</summary>
    /// <exception cref="InvalidOperationException">The picture is unchanged, so there is no blur.</exception>
    public void SaveField(FileTarget output)
    {
        ArgumentNullException.ThrowIfNull(output);
        output.Write(FieldJson.Write(Field ?? throw new InvalidOperationException("The picture is unchanged, so it has no blur to save.")));
    }
}
