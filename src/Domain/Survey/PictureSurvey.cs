using Deblur.Pixels;

namespace Deblur.Survey;

/// <summary>The picture being deblurred, with what every stage needs to know about it, measured once.</summary>
internal sealed class PictureSurvey : IDisposable
{
    private const int SampleSide = 384;

    // About half of an 8-bit step.
    private const float LeastContrast = 0.002f;

    private readonly WindowFinder _windows;

    public PictureSurvey(Picture picture, Region? region, RunContext run)
    {
        Picture = picture;
        Content = Border.Inside(picture);
        Overview = new Overview(picture, run);
        var everywhere = new WindowFinder(Overview, Content);
        _windows = region is { } given ? new WindowFinder(Overview, given) : everywhere;
        Area = region ?? Content;
        Sample = everywhere.Best(SampleSide);
        using var sample = picture.Brightness(Sample);
        Noise = NoiseLevel.Of(sample);
        Sharpness = Survey.Sharpness.Of(sample);
    }

    public Picture Picture { get; }

    public Overview Overview { get; }

    /// <summary>The picture without any frame that was drawn round it.</summary>
    public Region Content { get; }

    /// <summary>Where the blur is to be measured.</summary>
    public Region Area { get; }

    /// <summary>A part that stands for the whole picture. The user's region has no say in it, so a kernel restores alike in any job.</summary>
    public Region Sample { get; }

    /// <summary>The standard deviation of the noise in stored brightness.</summary>
    public float Noise { get; }

    /// <summary>That of <see cref="Sample"/>.</summary>
    public double Sharpness { get; }

    /// <summary>The most telling part of <see cref="Area"/> with about the pixels of a square of this side.</summary>
    public Region Window(int side) => _windows.Best(side);

    public void Dispose() => Overview.Dispose();

    /// <summary>A warning for a picture in which no method could measure a blur, or else null.</summary>
    public string? WhyUnmeasurable()
    {
        const int Least = OptionRules.MinMeasurableSide;
        if (Math.Min(Area.Width, Area.Height) < Least)
        {
            return $"No blur can be measured in a picture under {Least} pixels a side, so it is unchanged. A known kernel would still work.";
        }

        using var window = Picture.Brightness(Window(SampleSide));
        window.Scale(1, -(float)window.Mean());
        return window.Dot(window) < LeastContrast * LeastContrast * window.Length
            ? "No blur can be measured where there are no edges, so the picture is unchanged. Try a region with detail, or a known kernel."
            : null;
    }
}
