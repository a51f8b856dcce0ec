using System.Collections.ObjectModel;
using System.Text.Json.Serialization;
using Deblur.Imaging.Formats;
using Deblur.Imaging.Metadata;

namespace Deblur.Imaging;

/// <summary>A job's options other than its files. The service stores them as JSON.</summary>
internal sealed record JobSettings
{
    public const int DefaultQuality = 95;

    public JobSettings()
        : this(Finish.Auto)
    {
    }

    // Settings that were stored without a finish get the enum's first value, Plain, which is all that there was then.
    [JsonConstructor]
    private JobSettings(Finish finish) => Finish = finish;

    [JsonConverter(typeof(CamelCaseEnumConverter<JobTask>))]
    public JobTask Task { get; init; }

    public string Method { get; init; } = "auto";

    public int? KernelSize { get; init; }

    public Region? Region { get; init; }

    [JsonConverter(typeof(CamelCaseEnumConverter<BlurModel>))]
    public BlurModel Blur { get; init; }

    [JsonConverter(typeof(CamelCaseEnumConverter<RestoreScope>))]
    public RestoreScope Restore { get; init; }

    [JsonConverter(typeof(CamelCaseEnumConverter<Light>))]
    public Light Light { get; init; }

    public double Smoothing { get; init; } = 1;

    [JsonConverter(typeof(CamelCaseEnumConverter<Finish>))]
    public Finish Finish { get; init; }

    public bool Always { get; init; }

    public PictureFormat? Format { get; init; }

    /// <summary>Null is <see cref="DefaultQuality"/>, or lossless for a WebP made from a lossless picture.</summary>
    public int? Quality { get; init; }

    [JsonConverter(typeof(CamelCaseEnumConverter<MetadataRule>))]
    public MetadataRule Metadata { get; init; }

    public IReadOnlyDictionary<string, double> Parameters { get; init; } = ReadOnlyDictionary<string, double>.Empty;

    public OutputFormat OutputFor(PictureHeader input)
    {
        var fallback = input.IsLossless || input.HasAlpha || input.IsDeep ? PictureFormat.Png : PictureFormat.Jpeg;
        var format = Format ?? (input.Format.IsWritable() ? input.Format : fallback);
        return new OutputFormat(
            format,
            Quality ?? DefaultQuality,
            Lossless: input.IsLossless && Quality is null,
            Deep: input.IsDeep && format is PictureFormat.Png or PictureFormat.Tiff);
    }

    /// <summary>The finish that will run, which is never <see cref="Finish.Auto"/>. The network is trained on photographs.</summary>
    public Finish FinishFor(PictureHeader input) => Finish != Finish.Auto ? Finish : input.IsScientific ? Finish.Plain : Finish.Learned;

    public DeblurOptions ToOptions() => new()
    {
        Method = Method,
        KernelSize = KernelSize,
        Region = Region,
        Blur = Blur,
        Restore = Restore,
        Light = Light,
        Smoothing = Smoothing,
        Finish = Finish,
        Always = Always,
        Parameters = Parameters,
    };
}
