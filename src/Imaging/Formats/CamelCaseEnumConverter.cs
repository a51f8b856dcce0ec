using System.Text.Json;
using System.Text.Json.Serialization;

namespace Deblur.Imaging.Formats;

/// <summary>Writes <c>AlreadySharp</c> as <c>"alreadySharp"</c>, whatever the serialiser's options.</summary>
internal sealed class CamelCaseEnumConverter<T>() : JsonStringEnumConverter<T>(JsonNamingPolicy.CamelCase)
    where T : struct, Enum;
