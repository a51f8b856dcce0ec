using System.Buffers.Binary;
using Deblur.Imaging.Formats;
using Deblur.Imaging.Libvips;
using NetVips;
using static Deblur.Imaging.Tiff.TiffTag;

namespace Deblur.Imaging.Tiff;

/// <summary>
/// Reads the samples that libvips does not: those of 64 bits, and packed ones of 10, 12 and 14. It still decompresses them, shown
/// each plane as strips of 8-bit grey.
/// </summary>
internal sealed class TiffUnpacker(TiffDirectory directory)
{
    private const int LongBits = 64, Differences = 2, FloatDifferences = 3;

    // Tiles reach past a picture's edges, but in no real file by more than this.
    private const int MostOverhang = 4, LargestTile = 1 << 20;

    private readonly int _width = (int)directory.Number(Width)!, _height = (int)directory.Number(Height)!;
    private readonly int _bits = (int)directory.Number(BitsPerSample)!, _channels = (int)(directory.Number(SamplesPerPixel) ?? 1);
    private readonly long _predictor = directory.Number(Predictor) ?? 1;

    private delegate T Reader<T>(ReadOnlySpan<byte> row, int index);

    public static bool IsNeeded(TiffDirectory page) => page.Number(BitsPerSample) is 10 or 12 or 14 or LongBits;

    public static bool CanRead(TiffDirectory page) =>
        (page.Number(Photometric), page.Number(SamplesPerPixel) ?? 1) is (1, 1 or 2) or (2, 3 or 4)
        && page.Number(Compression) != JpegCompression
        && (page.Number(BitsPerSample) == LongBits || (page.Number(Predictor), page.Number(SampleFormat)) is (null or 1, null or 1));

    /// <summary>Packed samples keep their values, in 16 bits. Long ones become doubles.</summary>
    public Image Load(byte[] tiff)
    {
        var page = TiffPage.From(tiff, directory) ?? throw new EndOfStreamException();
        Reader<double> readLong = directory.Samples.Kind switch
        {
            SampleKind.Float => (row, index) => BinaryPrimitives.ReadDoubleBigEndian(row[(8 * index)..]),
            SampleKind.Signed => (row, index) => BinaryPrimitives.ReadInt64BigEndian(row[(8 * index)..]),
            _ => (row, index) => BinaryPrimitives.ReadUInt64BigEndian(row[(8 * index)..]),
        };
        var image = _bits == LongBits ? Load(page, Enums.BandFormat.Double, readLong) : Load(page, Enums.BandFormat.Ushort, Packed);
        return image.Labelled().WithIcc(directory.Blob(Profile));
    }

    private ushort Packed(ReadOnlySpan<byte> row, int index)
    {
        var (at, skipped) = Math.DivRem((long)index * _bits, 8);
        var three = row[(int)at] << 16 | row[(int)at + 1] << 8 | (at + 2 < row.Length ? row[(int)at + 2] : 0);
        return (ushort)(three >> (24 - _bits - (int)skipped) & ((1 << _bits) - 1));
    }

    private Image Load<T>(TiffPage page, Enums.BandFormat format, Reader<T> read)
        where T : unmanaged
    {
        var tiled = directory.Has(TileOffsets);
        var planes = directory.Number(PlanarConfiguration) == 2 ? _channels : 1;
        var pieceWidth = Side(tiled ? directory.Number(TileWidth) : _width);
        var pieceHeight = Side(tiled ? directory.Number(TileHeight) : Math.Min(directory.Number(RowsPerStrip) ?? _height, _height));
        var (across, down, step) = ((_width - 1) / pieceWidth + 1, (_height - 1) / pieceHeight + 1, _channels / planes);
        var rows = tiled ? (long)across * down * pieceHeight : _height;
        if (page.Pieces.Count < (long)planes * across * down
            || (double)rows * pieceWidth > MostOverhang * (double)_width * _height + LargestTile)
        {
            throw new EndOfStreamException();
        }

        var samples = new T[_width * _height * _channels];
        var rowLength = ((long)pieceWidth * step * _bits + 7) / 8;
        for (var plane = 0; plane < planes; plane++)
        {
            using var bytes = Decompress([.. page.Pieces.Skip(plane * across * down).Take(across * down)], rowLength, rows, pieceHeight);
            using var region = NetVips.Region.New(bytes);
            for (var line = 0; line < rows; line++)
            {
                var (piece, within) = Math.DivRem(line, pieceHeight);
                var (left, y) = (piece % across * pieceWidth, piece / across * pieceHeight + within);
                var row = region.Fetch(0, line, (int)rowLength, 1);
                row = _bits == LongBits ? InBigEndian(row, step) : row;
                for (int i = 0, count = y < _height ? Math.Min(pieceWidth, _width - left) * step : 0; i < count; i++)
                {
                    samples[(y * _width + left) * _channels + plane + i * planes] = read(row, i);
                }
            }
        }

        return Image.NewFromMemoryCopy<T>(samples, _width, _height, _channels, format);

        static int Side(long? length) => length is > 0 and <= int.MaxValue ? (int)length : throw new EndOfStreamException();
    }

    private Image Decompress(ReadOnlyMemory<byte>[] pieces, long rowLength, long rows, int pieceHeight)
    {
        TiffField[] asBytes =
        [
            TiffField.Longs(Width, rowLength), TiffField.Longs(Height, rows), TiffField.Longs(RowsPerStrip, pieceHeight),
            TiffField.Shorts(BitsPerSample, 8), TiffField.Shorts(Photometric, 1), TiffField.Shorts(SamplesPerPixel, 1),
            TiffField.Shorts(Compression, directory.Number(Compression) ?? 1),
            TiffField.Shorts(FillOrder, directory.Number(FillOrder) ?? 1),
        ];
        Vips.Start();
        var tiff = TiffWriter.File([new TiffPage(asBytes, pieces)]);
        return Image.TiffloadBuffer(tiff, access: Enums.Access.Sequential, failOn: Enums.FailOn.Error);
    }

    // Undoes the predictor too (TIFF 6.0, section 14, and Adobe's Technical Note 3).
    private byte[] InBigEndian(byte[] row, int step)
    {
        var count = row.Length / sizeof(long);
        var result = new byte[row.Length];
        if (_predictor == FloatDifferences)
        {
            for (var i = 0; i < row.Length; i++)
            {
                row[i] += i < step ? default : row[i - step];
                result[i % count * sizeof(long) + i / count] = row[i];
            }

            return result;
        }

        for (var i = 0; i < count; i++)
        {
            var word = row.AsSpan(i * sizeof(long));
            var value = directory.BigEndian ? BinaryPrimitives.ReadInt64BigEndian(word) : BinaryPrimitives.ReadInt64LittleEndian(word);
            value += _predictor == Differences && i >= step
                ? BinaryPrimitives.ReadInt64BigEndian(result.AsSpan((i - step) * sizeof(long)))
                : 0;
            BinaryPrimitives.WriteInt64BigEndian(result.AsSpan(i * sizeof(long)), value);
        }

        return result;
    }
}
