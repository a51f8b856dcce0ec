using System.Text;

namespace Deblur.Benchmarks.Inference;

/// <summary>The two kinds of protocol buffer field that an ONNX file needs. A message is its fields, one after another.</summary>
internal static class Protobuf
{
    public static byte[] Number(int field, long value) => [.. Varint(field << 3), .. Varint(value)];

    public static byte[] Text(int field, string value) => Message(field, Encoding.UTF8.GetBytes(value));

    public static byte[] Message(int field, params byte[][] parts) =>
        [.. Varint(field << 3 | 2), .. Varint(parts.Sum(part => part.Length)), .. parts.SelectMany(part => part)];

    private static byte[] Varint(long value) => value < 0x80 ? [(byte)value] : [(byte)(value | 0x80), .. Varint(value >> 7)];
}
