using System.Reflection;
using System.Text.Json;
using System.Text.Json.Nodes;
using System.Text.Json.Serialization;
using Deblur.Api.Errors;
using Deblur.Api.Jobs;
using Deblur.Imaging;
using Microsoft.OpenApi;
using Swashbuckle.AspNetCore.SwaggerGen;

namespace Deblur.Api.OpenApi;

/// <summary>Says which fields may be absent or null, describes those of the report, and lists the codes.</summary>
internal sealed class SchemaDetails : ISchemaFilter
{
    private static readonly Dictionary<string, (string Description, JsonNode Example)> ReportFields = new()
    {
        [nameof(KernelSummary.Width)] = ("Weights in a row.", 27),
        [nameof(KernelSummary.Height)] = ("Rows.", 27),
        [nameof(KernelSummary.Kind)] = ("The shape that describes the blur best.", "shake"),
        [nameof(JobMetrics.Seconds)] = ("Compute time, from decoding to encoding.", 1.9),
        [nameof(JobMetrics.Noise)] = ("The standard deviation of the input's noise, on brightness from 0 to 1.", 0.006),
        [nameof(JobMetrics.SharpnessBefore)] = ("How steep the input's edges are for their height, from 0 to 1.", 0.21),
        [nameof(JobMetrics.SharpnessAfter)] = ("The same for the result.", 0.58),
        [nameof(JobMetrics.SpectralSharpness)] = ("From the method spectral only: the input's sharpness as its paper defines it.", 0.4),
        [nameof(JobMetrics.Psnr)] = ("With a reference: peak signal-to-noise ratio after alignment, in dB.", 31.8),
        [nameof(JobMetrics.Ssim)] = ("With a reference: structural similarity after alignment.", 0.92),
        [nameof(JobMetrics.Isnr)] = ("With a reference: the result's PSNR less the input's, in dB.", 8.6),
        [nameof(JobMetrics.ErrorRatio)] = ("With both references: squared error over that of a restoration with the true kernel.", 1.4),
        [nameof(JobMetrics.KernelSimilarity)] = ("With a reference kernel: the kernels' highest normalised cross-correlation.", 0.87),
    };

    private static readonly (string, JsonNode) FieldKind =
        ("One kernel everywhere, a turning camera, a blur in one part, or layers that each have their own.", "uniform");

    public void Apply(IOpenApiSchema schema, SchemaFilterContext context)
    {
        if (schema is not OpenApiSchema { Properties.Count: > 0 } record)
        {
            return;
        }

        // Later versions may add fields, and a client must not choke on them.
        record.AdditionalPropertiesAllowed = true;
        record.Required = new SortedSet<string>(StringComparer.Ordinal);
        foreach (var property in context.Type.GetProperties(BindingFlags.Public | BindingFlags.Instance))
        {
            var name = JsonNamingPolicy.CamelCase.ConvertName(property.Name);
            var field = (OpenApiSchema)record.Properties[name];
            if (property.GetCustomAttribute<JsonIgnoreAttribute>() is null)
            {
                record.Required.Add(name);
            }

            if (new NullabilityInfoContext().Create(property).ReadState == NullabilityState.NotNull)
            {
                field.Type = field.Type == JsonSchemaType.Null ? null : field.Type & ~JsonSchemaType.Null;
            }

            if (context.Type.Assembly == typeof(JobReport).Assembly && ReportFields.TryGetValue(property.Name, out var details))
            {
                details = context.Type == typeof(FieldSummary) ? FieldKind : details;
                (field.Description, field.Example) = (details.Description, details.Example.DeepClone());
            }
        }

        if (context.Type == typeof(Problem))
        {
            record.Description += string.Concat(Problems.All
                .OrderBy(problem => problem.Value.Status)
                .Select(problem => $"| `{problem.Key}` | {problem.Value.Status} | {problem.Value.Meaning} |\n")
                .Prepend("\n\n| code | status | meaning |\n|---|---|---|\n"));
        }
        else if (context.Type == typeof(NoticeView))
        {
            record.Description += string.Concat(NoticeCatalogue.All
                .Select(kind => $"| `{kind.Code}` | {kind.Meaning} | {string.Join(", ", kind.Try)} |\n")
                .Prepend("\n\n| code | meaning | try |\n|---|---|---|\n"));
        }
    }
}
