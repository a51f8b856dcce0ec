using System.Globalization;
using System.Text;
using Deblur.Imaging.Formats;
using static Deblur.Imaging.Fits.FitsHeader;

namespace Deblur.Imaging.Fits;

/// <summary>Writes grey as two axes, and RGB as three planes. Alpha is left out.</summary>
internal static class FitsWriter
{
    private const byte SignBit = 0x80;

    /// <summary>The rows go in the order of the header's own file, so that its world coordinates and its mosaic stay true.</summary>
    public static byte[] Write(SampleRows samples, FitsHeader header, CancellationToken cancellation)
    {
        var planes = samples.Channels > 2 ? 3 : 1;
        var (kind, bits) = samples.Type;

        // FITS has unsigned bytes, and signed integers otherwise. The other kinds are stored half their range away.
        var isOffset = kind == (bits == 8 ? SampleKind.Signed : SampleKind.Unsigned);
        var size = IsHalf(samples) ? sizeof(float) : samples.SampleSize;
        var cards = Cards(samples, planes, (kind == SampleKind.Float ? -8 : 8) * size, isOffset, header);
        var rowLength = (long)samples.Width * size;
        var length = Padded(cards.Length + rowLength * samples.Height * planes);
        var file = length <= Array.MaxLength
            ? new byte[length]
            : throw new DeblurException(ErrorCodes.TooLargeForFormat, "The result would pass 2 GB. Crop or reduce the picture.");
        cards.CopyTo(file, 0);
        for (var y = 0; y < samples.Height; y++)
        {
            cancellation.ThrowIfCancellationRequested();
            var (row, line) = (Widened(samples, y), header.IsTopDown ? y : samples.Height - 1 - y);
            for (var plane = 0; plane < planes; plane++)
            {
                var stored = file.AsSpan((int)(cards.Length + ((long)plane * samples.Height + line) * rowLength));
                for (var x = 0; x < samples.Width; x++)
                {
                    var sample = stored.Slice(x * size, size);
                    row.AsSpan((x * samples.Channels + plane) * size, size).CopyTo(sample);
                    sample.Reverse();
                    sample[0] ^= isOffset ? SignBit : default;
                }
            }
        }

        return file;
    }

    private static bool IsHalf(SampleRows samples) => samples.Type is (SampleKind.Float, 16);

    // FITS has no floats of 16 bits.
    private static byte[] Widened(SampleRows samples, int y) => IsHalf(samples)
        ? [.. samples.Row(y).Chunk(2).SelectMany(half => BitConverter.GetBytes((float)BitConverter.ToHalf(half)))]
        : samples.Row(y);

    private static byte[] Cards(SampleRows samples, int planes, int bitpix, bool isOffset, FitsHeader header)
    {
        int[] sides = planes == 1 ? [samples.Width, samples.Height] : [samples.Width, samples.Height, planes];
        string[] shape = [Card("BITPIX", bitpix), Card("NAXIS", sides.Length), .. sides.Select((side, i) => Card($"NAXIS{i + 1}", side))];
        string[] scale = isOffset ? [Card("BSCALE", 1), Card("BZERO", bitpix == 8 ? sbyte.MinValue : (Int128)1 << (bitpix - 1))] : [];
        return header.Primary is { } primary
            ?
            [
                .. Unit([Card("SIMPLE", 'T'), Card("BITPIX", 8), Card("NAXIS", 0), Card("EXTEND", 'T'), .. primary]),
                .. Unit(["XTENSION= 'IMAGE   '", .. shape, Card("PCOUNT", 0), Card("GCOUNT", 1), .. scale, .. header.Cards]),
            ]
            : Unit([Card("SIMPLE", 'T'), .. shape, .. scale, .. header.Cards]);
    }

    // The standard's fixed format: a value ends in column 30.
    private static string Card(string keyword, object value) => string.Create(CultureInfo.InvariantCulture, $"{keyword,-8}= {value,20}");

    private static byte[] Unit(string[] cards)
    {
        var text = string.Concat(cards.Append("END").Select(card => card.PadRight(CardLength)));
        return Encoding.Latin1.GetBytes(text.PadRight((int)Padded(text.Length)));
    }

    private static long Padded(long length) => (length + BlockLength - 1) / BlockLength * BlockLength;
}
