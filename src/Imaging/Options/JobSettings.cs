using System.Collections.ObjectModel;
using System.Text.Json.Serialization;

namespace Deblur.Imaging;

/// <summary>A job's options other than its files. The service stores them as JSON.</summary>
internal sealed record JobSettings
{
    public const int DefaultQuality = 95;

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

    /// <summary>
    /// Reads and checks text fields as people type them. An empty field is absent.
    /// <c>kernelFrom</c> and <c>webhookUrl</c> are let through, for the service to read.
    /// </summary>
    public static JobSettings Parse(IEnumerable<KeyValuePair<string, string?>> fields)
    {
        var settings = new JobSettings();
        var seen = new HashSet<string>();
        foreach (var (name, text) in fields)
        {
            var option = JobOptions.Find(name);
            if (string.IsNullOrWhiteSpace(text))
            {
                continue;
            }

            if (option.Type == OptionType.File)
            {
                throw new DeblurException(
                    ErrorCodes.InvalidValue, $"{option.Name} must be a file, not text. With curl, write -F {option.Name}=@FILE.");
            }

            if (!seen.Add(option.Name))
            {
                throw new DeblurException(ErrorCodes.InvalidValue, $"{option.Name} is given twice. Give it once.");
            }

            settings = option.Apply?.Invoke(settings, new OptionValue(option, text.Trim())) ?? settings;
        }

        OptionRules.Check(settings.ToOptions());
        return settings;
    }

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
