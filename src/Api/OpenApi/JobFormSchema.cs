using System.Globalization;
using System.Net.Mime;
using System.Text.Json.Nodes;
using Deblur.Imaging.Options;
using Microsoft.OpenApi;

namespace Deblur.Api.OpenApi;

/// <summary>The form of a new job, from the one declaration of the options.</summary>
internal static class JobFormSchema
{
    public static OpenApiRequestBody RequestBody() => new()
    {
        Required = true,
        Description = "One of image, upload and imageFrom is needed. Names and choices are read in any letter case, "
            + "and an empty field is absent.",
        Content = new Dictionary<string, OpenApiMediaType>
        {
            [MediaTypeNames.Multipart.FormData] = new()
            {
                Schema = new OpenApiSchema
                {
                    Type = JsonSchemaType.Object,
                    Properties = JobOptions.All.ToDictionary(option => option.Name, Describe),
                },
            },
            ["image/*"] = Bytes(),
            [MediaTypeNames.Application.Octet] = Bytes(),
        },
    };

    public static OpenApiMediaType Bytes() => new() { Schema = new OpenApiSchema { Type = JsonSchemaType.String, Format = "binary" } };

    /// <summary>
    /// Empties the form for Swagger UI, which sends each field's default, or makes up a value, unless the field has an example.
    /// An empty example does not fit a number's type, so the document for other programs is left as it is.
    /// </summary>
    public static void Blank(IOpenApiRequestBody body)
    {
        foreach (var field in body.Content![MediaTypeNames.Multipart.FormData].Schema!.Properties!.Values.Cast<OpenApiSchema>())
        {
            field.Description += field.Default is null ? "" : $" By default: {field.Default}";
            (field.Default, field.Example) = (null, "");
        }
    }

    // An example goes into the description, because Swagger UI would fill the form with it, and a region fits only some pictures.
    private static IOpenApiSchema Describe(JobOption option) => new OpenApiSchema
    {
        // A generator names a choice's type after its field unless it has a title, and Task is taken in C# and Swift.
        Title = option == JobOptions.Task ? "RequestedTask" : null,
        Type = TypeOf(option) | JsonSchemaType.Null,
        Format = option.Type == OptionType.File ? "binary" : null,
        Description = option.Example is null ? option.Description : $"{option.Description} For example: {option.Example}",
        Enum = option.Allowed.Count == 0 ? null : [.. option.Allowed.Select(value => (JsonNode)value)],
        Minimum = option.Min?.ToString(CultureInfo.InvariantCulture),
        Maximum = option.Max?.ToString(CultureInfo.InvariantCulture),
        Default = option.Default is not { } value ? null : TypeOf(option) == JsonSchemaType.String ? value : JsonNode.Parse(value),
    };

    private static JsonSchemaType TypeOf(JobOption option) => option.Type switch
    {
        OptionType.Integer => JsonSchemaType.Integer,
        OptionType.Number => JsonSchemaType.Number,
        OptionType.Switch => JsonSchemaType.Boolean,
        _ => JsonSchemaType.String,
    };
}
