using Deblur.Blurs;
using Deblur.Mapping;
using Deblur.Pixels;

namespace Deblur.Survey;

/// <summary>The picture being deblurred, with what every stage needs to know about it, measured once.</summary>
internal sealed class PictureSurvey : IDisposable
{
    // In pixels: the side of the window that stands for the whole picture in quick measurements.
    public const int SampleSide = 384;

    // About half of an 8-bit step.
    private const float LeastContrast = 0.002f;

    private WindowFinder _windows;
    private double? _fineDetail;
    private readonly Lazy<CellGrid> _map;
    private readonly Dictionary<int, PictureSurvey> _copies = [];
    private BlurCheck? _check;

    public PictureSurvey(Picture picture, RunContext run)
        : this(picture, () => MapReader.Read(picture, run), run)
    {
    }

    private PictureSurvey(Picture picture, Func<CellGrid> readMap, RunContext run)
    {
        _map = new Lazy<CellGrid>(readMap);
        Picture = picture;
        Area = Content = EmbeddedPhoto.In(picture) ?? Border.Inside(picture);
        Overview = new Overview(picture, run);
        _windows = new WindowFinder(Overview, Content);
        Everywhere = this;
        Sample = _windows.Best(SampleSide);
        using var sample = picture.Brightness(Sample);
        IsInterlaced = Interlacing.Shows(sample);
        Noise = NoiseLevel.Of(sample);
        CoarseNoise = NoiseLevel.Coarse(picture, Content);
        Sharpness = Survey.Sharpness.Of(sample);
    }

    public Picture Picture { get; }

    public Overview Overview { get; }

    /// <summary>The picture without any frame or page that was drawn round it.</summary>
    public Region Content { get; }

    /// <summary>Where the blur is to be measured.</summary>
    public Region Area { get; private set; }

    /// <summary>The survey of the whole picture, of which this may be a part.</summary>
    public PictureSurvey Everywhere { get; }

    /// <summary>Whether only a part of the picture is measured, as with a region, a mask or a point.</summary>
    public bool IsConfined => this != Everywhere;

    /// <summary>The part of that area which counts, if not all of it does.</summary>
    public Coverage? Part { get; private set; }

    /// <summary>
    /// A part that stands for the whole picture. The user's region has no say in it, so a kernel restores alike in any job.
    /// </summary>
    public Region Sample { get; }

    /// <summary>The standard deviation of the noise in stored brightness.</summary>
    public float Noise { get; }

    /// <inheritdoc cref="NoiseLevel.Coarse"/>
    public float CoarseNoise { get; }

    /// <summary>That of <see cref="Sample"/>.</summary>
    public double Sharpness { get; }

    /// <inheritdoc cref="Survey.FineDetail.Of"/>
    public double FineDetail => _fineDetail ??= Survey.FineDetail.Of(this);

    /// <summary>What the map says of the whole picture, with any frame round it. The map is read when it is first asked for.</summary>
    public BlurCheck WholeCheck => Area == Picture.Bounds && Part is null ? Check : Verdict.On(_map.Value);

    /// <summary>The same for where the blur is to be measured.</summary>
    public BlurCheck Check => _check ??= Verdict.On(_map.Value.Within(Area, Part));

    public bool IsInterlaced { get; }

    public bool IsTooSmall => Math.Min(Area.Width, Area.Height) < OptionRules.MinMeasurableSide;

    /// <summary>Whether the user has asked for focus, with that option or by pointing at a part.</summary>
    public bool IsFocusAskedFor(DeblurOptions options) => options.Focus == Focus.All || IsConfined;

    /// <summary>The most telling part of <see cref="Area"/> with about the pixels of a square of this side.</summary>
    public Region Window(int side) => _windows.Best(side);

    /// <summary>The same picture, to be measured in a region alone. It lives as long as this survey.</summary>
    public PictureSurvey Within(Region region) => Confined(region, Part);

    /// <summary>The same for a part of the area.</summary>
    public PictureSurvey Within(Coverage part) => Confined(part.Bounds().Within(Area), part);

    /// <summary>The same area and part, in a copy of the picture that is smaller by this factor. It lives as long as this survey.</summary>
    public PictureSurvey Shrunk(int shrink, RunContext run)
    {
        if (shrink == 1)
        {
            return this;
        }

        if (!_copies.TryGetValue(shrink, out var copy))
        {
            _copies[shrink] = copy = new PictureSurvey(Picture.Shrunk(shrink, run), () => _map.Value.Shrunk(shrink), run);
        }

        return !IsConfined && Area.Shrunk(shrink) == copy.Area ? copy : copy.Confined(Area.Shrunk(shrink), Part?.Shrunk(shrink));
    }

    public void Dispose() => Array.ForEach<IDisposable>([Overview, .. _copies.Values], part => part.Dispose());

    /// <summary>A notice for a picture in which no method could measure a blur, or else null.</summary>
    public Notice? WhyUnmeasurable()
    {
        const int Least = OptionRules.MinMeasurableSide;
        if (IsTooSmall)
        {
            return NoticeKinds.TooSmall.With(
                $"No blur can be measured in a {(Part is null ? "picture" : "mask whose white is")} under {Least} pixels a side, "
                + "so it is unchanged. A known kernel would still work.");
        }

        using var window = Picture.Brightness(Window(SampleSide));
        window.Scale(1, -(float)window.Mean());
        return window.Dot(window) < LeastContrast * LeastContrast * window.Length
            ? NoticeKinds.NoEdges.With(
                "No blur can be measured where there are no edges, so the picture is unchanged. "
                + "Try a region with detail, or a known kernel.")
            : null;
    }

    private PictureSurvey Confined(Region area, Coverage? part)
    {
        var confined = (PictureSurvey)MemberwiseClone();
        (confined.Area, confined.Part, confined._fineDetail, confined._check) = (area, part, null, null);
        confined._windows = confined.IsTooSmall ? _windows : new WindowFinder(Overview, area, part);
        return confined;
    }
}
