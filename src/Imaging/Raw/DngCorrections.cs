using Deblur.Imaging.Binary;
using Deblur.Imaging.Tiff;

namespace Deblur.Imaging.Raw;

/// <summary>The lens corrections that a DNG asks for (DNG 1.6, "Opcode List Processing"). LibRaw makes none.</summary>
internal static class DngCorrections
{
    private const int MostDirectories = 8;

    // An opcode's number, version, flags and length.
    private const int OpcodeHeader = 16;

    private static readonly ushort[] ListTags = [51008, 51009, 51022];

    /// <summary>Their names, for a sentence.</summary>
    public static IEnumerable<string> Of(TiffDirectory first) => first.Children(TiffTag.SubDirectories).Take(MostDirectories).Append(first)
        .SelectMany(directory => ListTags.Select(directory.Blob))
        .SelectMany(list => Opcodes(new ByteSource(list ?? [])))
        .Select(opcode => opcode switch { 3 or 9 => "lens shading", 1 or 2 or 14 => "lens distortion", _ => null })
        .OfType<string>()
        .Distinct();

    // A list is big-endian in every file, and starts with its count.
    private static IEnumerable<long> Opcodes(ByteSource list)
    {
        for (long at = sizeof(int); at + OpcodeHeader <= list.Length; at += OpcodeHeader + list.Number(at + OpcodeHeader - 4, 4))
        {
            yield return list.Number(at, 4);
        }
    }
}
