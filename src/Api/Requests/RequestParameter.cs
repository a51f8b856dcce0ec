using System.Globalization;
using System.Text.Json.Nodes;
using Deblur.Imaging.Formats;
using Deblur.Imaging.Options;
using Microsoft.OpenApi;

namespace Deblur.Api.Requests;

/// <summary>A query parameter or header, declared once for reading it and for the OpenAPI document.</summary>
internal sealed record RequestParameter(
    string Name, string Description, OpenApiSchema Schema, ParameterLocation In = ParameterLocation.Query)
{
    public static RequestParameter Text(string name, string description) => new(name, description, new() { Type = JsonSchemaType.String });

    public static RequestParameter Header(string name, string description, string example) =>
        new(name, $"{description} For example: {example}", new() { Type = JsonSchemaType.String }, ParameterLocation.Header);

    public static RequestParameter Switch(string name, string description) =>
        new(name, description, new() { Type = JsonSchemaType.Boolean });

    public static RequestParameter Choice(string name, string description, string[] allowed) =>
        new(name, description, new() { Type = JsonSchemaType.String, Enum = [.. allowed.Select(value => (JsonNode)value)] });

    public static RequestParameter Count(string name, string description, int fallback, int max) =>
        new(name, description, new() { Type = JsonSchemaType.Integer, Default = fallback, Minimum = "1", Maximum = $"{max}" });

    /// <returns>Null if it is absent or empty.</returns>
    public string? Read(HttpRequest request) =>
        (In == ParameterLocation.Header ? request.Headers[Name] : request.Query[Name]).ToString().Trim() switch
        {
            "" => null,
            // PostgreSQL cannot even compare such text.
            var text when text.Contains('\0') => throw Wrong("text without a NUL character"),
            var text => text,
        };

    public string? ReadChoice(HttpRequest request)
    {
        var allowed = Schema.Enum!.Select(value => (string)value!);
        return Read(request) is not { } text
            ? null
            : allowed.FirstOrDefault(value => value.Equals(text, StringComparison.OrdinalIgnoreCase))
                ?? throw Wrong($"one of {string.Join(", ", allowed)}");
    }

    public bool ReadSwitch(HttpRequest request) =>
        Read(request) is { } text && new OptionValue(new JobOption(Name, null, OptionType.Switch, Description), text).AsSwitch();

    public int ReadCount(HttpRequest request)
    {
        var max = int.Parse(Schema.Maximum!, CultureInfo.InvariantCulture);
        return Read(request) is not { } text ? (int)Schema.Default!
            : int.TryParse(text, CultureInfo.InvariantCulture, out var count) && count >= 1 && count <= max ? count
            : throw Wrong($"a whole number from 1 to {max}");
    }

    public DeblurException Wrong(string expected) => new(ErrorCodes.InvalidValue, $"{Name} must be {expected}.");
}
