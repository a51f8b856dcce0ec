using static Deblur.Imaging.Tiff.TiffTag;

namespace Deblur.Imaging.Tiff;

/// <summary>A page of a TIFF, apart from any file.</summary>
/// <param name="Fields">All but those that say where the pieces are.</param>
/// <param name="Pieces">The coded strips or tiles.</param>
/// <param name="BigEndian">The order of the bytes in their samples.</param>
internal sealed record TiffPage(IReadOnlyList<TiffField> Fields, IReadOnlyList<ReadOnlyMemory<byte>> Pieces, bool BigEndian = false)
{
    private static readonly ushort[] Layout =
    [
        Width, Height, BitsPerSample, Compression, Photometric, FillOrder, SamplesPerPixel, RowsPerStrip, PlanarConfiguration, Predictor,
        TileWidth, TileHeight, ExtraSamples, SampleFormat, JpegTables, Profile,
        292, 293, 320, 529, 530, 531, 532, // options of the fax codes, the palette, and how YCbCr is sampled
    ];

    /// <summary>About its size in a file.</summary>
    public long Length => Pieces.Sum(piece => (long)piece.Length) + LengthOf(Fields);

    /// <summary>The pixels alone; null where the directory does not say plainly where they are.</summary>
    public static TiffPage? From(byte[] tiff, TiffDirectory directory)
    {
        var (offsetsTag, lengthsTag) = PieceTags(directory.Has(TileOffsets));
        long[] offsets = directory.Numbers(offsetsTag, tiff.Length), lengths = directory.Numbers(lengthsTag, tiff.Length);
        var pieces = offsets.Zip(lengths, (at, length) => (At: at, Length: length)).ToList();
        if (pieces.Count == 0 || pieces.Count != offsets.Length
            || !pieces.TrueForAll(piece => piece.At >= 0 && piece.Length > 0 && piece.Length <= tiff.Length - piece.At)
            || pieces.Sum(piece => piece.Length) > tiff.Length)
        {
            return null;
        }

        var fields = Layout
            .Select(tag => directory.Field(tag, tiff.Length))
            .OfType<TiffField>()
            .Select(entry => entry.IsPlain ? entry : TiffField.Longs(entry.Tag, entry.Numbers()));
        return new TiffPage(
            [.. fields], pieces.ConvertAll(piece => new ReadOnlyMemory<byte>(tiff, (int)piece.At, (int)piece.Length)), directory.BigEndian);
    }

    public TiffField[] WithPiecesAt(long[] offsets)
    {
        var (offsetsTag, lengthsTag) = PieceTags(Fields.Any(entry => entry.Tag == TileWidth));
        long[] lengths = [.. Pieces.Select(piece => (long)piece.Length)];
        return [.. Fields, TiffField.Longs(offsetsTag, offsets), TiffField.Longs(lengthsTag, lengths)];
    }

    private static (ushort Offsets, ushort Lengths) PieceTags(bool tiled) =>
        tiled ? (TileOffsets, TileByteCounts) : (StripOffsets, StripByteCounts);

    private static long LengthOf(IReadOnlyList<TiffField> fields) =>
        fields.Sum(entry => entry.Value.Length + LengthOf(entry.Children ?? []));
}
