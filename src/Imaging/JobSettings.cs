using System.Collections.ObjectModel;
using System.Text.Json.Serialization;
using Deblur.Imaging.Formats;
using Deblur.Imaging.Metadata;

namespace Deblur.Imaging;

/// <summary>A job's options other than its files, as the service stores them. <see cref="DeblurFileOptions"/> adds the rest.</summary>
public record JobSettings
{
    internal const int DefaultQuality = 95, MinQuality = 1, MaxQuality = 100;

    /// <summary>The defaults.</summary>
    public JobSettings()
        : this(Finish.Auto)
    {
    }

    // Settings that were stored without a finish get the enum's first value, Plain, which is all that there was then.
    [JsonConstructor]
    private JobSettings(Finish finish) => Finish = finish;

    /// <inheritdoc cref="DeblurOptions.Method"/>
    public string Method { get; init; } = "auto";

    /// <inheritdoc cref="DeblurOptions.KernelSize"/>
    public int? KernelSize { get; init; }

    /// <summary>Where to measure the blur, in the upright picture. <see cref="Restore"/> says where it is then removed.</summary>
    public Region? Region { get; init; }

    /// <inheritdoc cref="DeblurOptions.Blur"/>
    [JsonConverter(typeof(CamelCaseEnumConverter<BlurModel>))]
    public BlurModel Blur { get; init; }

    /// <inheritdoc cref="DeblurOptions.Restore"/>
    [JsonConverter(typeof(CamelCaseEnumConverter<RestoreScope>))]
    public RestoreScope Restore { get; init; }

    /// <inheritdoc cref="DeblurOptions.Focus"/>
    [JsonConverter(typeof(CamelCaseEnumConverter<Focus>))]
    public Focus Focus { get; init; }

    /// <inheritdoc cref="DeblurOptions.FocusAt"/>
    public PicturePoint? FocusAt { get; init; }

    /// <inheritdoc cref="DeblurOptions.Shape"/>
    [JsonConverter(typeof(BlurShapeConverter))]
    public BlurShape? Shape { get; init; }

    /// <inheritdoc cref="DeblurOptions.Light"/>
    [JsonConverter(typeof(CamelCaseEnumConverter<Light>))]
    public Light Light { get; init; }

    /// <inheritdoc cref="DeblurOptions.Smoothing"/>
    public double Smoothing { get; init; } = 1;

    /// <inheritdoc cref="DeblurOptions.Finish"/>
    [JsonConverter(typeof(CamelCaseEnumConverter<Finish>))]
    public Finish Finish { get; init; }

    /// <inheritdoc cref="DeblurOptions.Always"/>
    public bool Always { get; init; }

    /// <summary>The result's format: JPEG, PNG, WebP, TIFF or FITS. Left out, it follows the input's.</summary>
    public PictureFormat? Format { get; init; }

    /// <summary>Of a JPEG or WebP, from 1 to 100. Left out, it is 95, and a WebP of a lossless picture is lossless.</summary>
    public int? Quality { get; init; }

    /// <summary>Which of the input's metadata the result keeps.</summary>
    [JsonConverter(typeof(CamelCaseEnumConverter<MetadataRule>))]
    public MetadataRule Metadata { get; init; }

    /// <inheritdoc cref="DeblurOptions.Parameters"/>
    public IReadOnlyDictionary<string, double> Parameters { get; init; } = ReadOnlyDictionary<string, double>.Empty;

    [JsonInclude, JsonConverter(typeof(CamelCaseEnumConverter<JobTask>))]
    internal JobTask Task { get; init; }

    /// <summary>Refuses what the Domain knows nothing of. Text has been checked as it was read, but a program can set anything.</summary>
    internal void CheckOutput()
    {
        var fault = this switch
        {
            { Format: { } format } when !Enum.IsDefined(format) || !format.IsWritable() =>
                $"{format.Title()} is not written. format must be png, jpeg, webp, tiff or fits.",
            { Quality: < MinQuality or > MaxQuality } => $"quality is {Quality}, and must be from {MinQuality} to {MaxQuality}.",
            _ when !Enum.IsDefined(Metadata) => "metadata must be default, all or none.",
            _ => null,
        };
        if (fault is not null)
        {
            throw new DeblurException(ErrorCodes.InvalidValue, fault);
        }
    }

    internal OutputFormat OutputFor(PictureHeader input)
    {
        var fallback = input.IsLossless || input.HasAlpha || input.IsDeep ? PictureFormat.Png : PictureFormat.Jpeg;

        // FITS is written only on request, since programs rely on getting a PNG for it.
        var format = Format ?? (input.Format.IsWritable() && input.Format != PictureFormat.Fits ? input.Format : fallback);
        return new OutputFormat(
            format,
            Quality ?? DefaultQuality,
            Lossless: input.IsLossless && Quality is null,
            Deep: input.IsDeep && format is PictureFormat.Png or PictureFormat.Tiff or PictureFormat.Fits);
    }

    /// <summary>The finish that will run, which is never <see cref="Finish.Auto"/>. The network is trained on photographs.</summary>
    internal Finish FinishFor(PictureHeader input) => Finish != Finish.Auto ? Finish : input.IsScientific ? Finish.Plain : Finish.Learned;

    internal DeblurOptions ToOptions() => new()
    {
        Method = Method,
        KernelSize = KernelSize,
        Region = Region,
        Blur = Blur,
        Restore = Restore,
        Focus = Focus,
        FocusAt = FocusAt,
        Shape = Shape,
        Light = Light,
        Smoothing = Smoothing,
        Finish = Finish,
        Always = Always,
        Parameters = Parameters,
    };
}
