using System.Text.Json;
using System.Text.Json.Serialization;

namespace Deblur.Imaging;

/// <summary>Stores a shape as the text that a user types.</summary>
internal sealed class BlurShapeConverter : JsonConverter<BlurShape>
{
    public override BlurShape Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options) =>
        BlurShape.Parse(reader.GetString()!);

    public override void Write(Utf8JsonWriter writer, BlurShape value, JsonSerializerOptions options) =>
        writer.WriteStringValue(value.ToString());
}
