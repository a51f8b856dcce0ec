using System.Text.Json;
using System.Text.Json.Serialization;
using Deblur.Imaging.Formats;

namespace Deblur.Cli;

internal sealed record ResultLine(
    string Input,
    string Output,
    [property: JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)] string? Method,
    [property: JsonConverter(typeof(CamelCaseEnumConverter<Outcome>))] Outcome? Outcome,
    double? Confidence,
    [property: JsonConverter(typeof(CamelCaseEnumConverter<Light>))] Light? Light,
    KernelSummary? Kernel,
    FieldSummary? Field,
    [property: JsonConverter(typeof(CamelCaseEnumConverter<Finish>))] Finish? Finish,
    JobMetrics Metrics,
    IReadOnlyList<string> Warnings,
    IReadOnlyList<Notice> Notices,
    CheckSummary? Check);

internal sealed record CheckLine(
    string Input,
    [property: JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)] string? Output,
    CheckSummary Check,
    JobMetrics Metrics,
    IReadOnlyList<string> Warnings,
    IReadOnlyList<Notice> Notices);

internal sealed record SkippedLine(string Input, string Output, bool Skipped = true);

internal sealed record ErrorLine(
    string Input, [property: JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)] string? Method, Problem Error);

internal sealed record Problem(string Code, string Detail);

/// <summary>What <c>--json</c> prints. Generated serialisers start faster than reflection.</summary>
[JsonSourceGenerationOptions(JsonSerializerDefaults.Web)]
[JsonSerializable(typeof(ResultLine))]
[JsonSerializable(typeof(CheckLine))]
[JsonSerializable(typeof(SkippedLine))]
[JsonSerializable(typeof(ErrorLine))]
[JsonSerializable(typeof(IReadOnlyList<MethodInfo>), TypeInfoPropertyName = "Methods")]
internal sealed partial class JsonLines : JsonSerializerContext;
