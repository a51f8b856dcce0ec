using System.Text.Json.Serialization;
using Deblur.Imaging.Formats;

namespace Deblur.Imaging;

/// <summary>
/// What a job found, as the API and <c>deblur --json</c> show it. The service stores it as JSON. A job that only checks has no outcome,
/// confidence or light.
/// </summary>
internal sealed record JobReport(
    [property: JsonConverter(typeof(CamelCaseEnumConverter<Outcome>))] Outcome? Outcome,
    double? Confidence,
    [property: JsonConverter(typeof(CamelCaseEnumConverter<Light>))] Light? Light,
    KernelSummary? Kernel,
    JobMetrics Metrics,
    IReadOnlyList<string> Warnings)
{
    /// <summary>The same as <see cref="Warnings"/>, with codes. A report that was stored without them gets them from its words.</summary>
    public IReadOnlyList<Notice> Notices { get => field ?? [.. Warnings.Select(NoticeCatalogue.ForStored)]; init; }

    /// <summary>Null unless the job was a check, or its method is <c>auto</c>; and in a report that was stored without it.</summary>
    public CheckSummary? Check { get; init; }

    /// <summary>Null where <see cref="Kernel"/> is. A report that was stored without it had one kernel.</summary>
    public FieldSummary? Field { get => field ?? (Kernel is null ? null : new FieldSummary(FieldKind.Uniform)); init; }

    /// <summary>Null where <see cref="Kernel"/> is. A report that was stored without it is of deconvolution alone.</summary>
    [JsonConverter(typeof(CamelCaseEnumConverter<Finish>))]
    public Finish? Finish { get => field ?? (Kernel is null ? null : Deblur.Finish.Plain); init; }
}

/// <summary>A <see cref="BlurCheck"/> without its map.</summary>
internal sealed record CheckSummary(
    [property: JsonConverter(typeof(CamelCaseEnumConverter<BlurVerdict>))] BlurVerdict Verdict,
    double Blurred,
    [property: JsonConverter(typeof(CamelCaseEnumConverter<BlurKind>))] BlurKind? Kind,
    int Size,
    double Share)
{
    private const int Digits = 4;

    public static CheckSummary Of(BlurCheck check) =>
        new(check.Verdict, Math.Round(check.Blurred, Digits), check.Kind, check.Size, Math.Round(check.Share, Digits));
}

internal sealed record FieldSummary([property: JsonConverter(typeof(CamelCaseEnumConverter<FieldKind>))] FieldKind Kind);

internal sealed record KernelSummary(
    int Width, int Height, [property: JsonConverter(typeof(CamelCaseEnumConverter<KernelKind>))] KernelKind Kind);

/// <summary><see cref="QualityMetrics"/>, with the time from decoding to encoding.</summary>
internal sealed record JobMetrics(
    double Seconds,
    double Noise,
    double SharpnessBefore,
    double SharpnessAfter,
    [property: JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)] double? SpectralSharpness = null,
    [property: JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)] double? Psnr = null,
    [property: JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)] double? Ssim = null,
    [property: JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)] double? Isnr = null,
    [property: JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)] double? ErrorRatio = null,
    [property: JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)] double? KernelSimilarity = null)
{
    public static JobMetrics From(QualityMetrics quality, TimeSpan time) => new(
        Math.Round(time.TotalSeconds, 4), quality.Noise, quality.SharpnessBefore, quality.SharpnessAfter, quality.SpectralSharpness,
        quality.Psnr, quality.Ssim, quality.Isnr, quality.ErrorRatio, quality.KernelSimilarity);
}
