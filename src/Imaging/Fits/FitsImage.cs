using System.Globalization;
using Deblur.Imaging.Binary;
using Deblur.Imaging.Formats;
using Deblur.Imaging.Libvips;
using NetVips;

namespace Deblur.Imaging.Fits;

/// <summary>The first picture of a FITS file (the FITS Standard 4.0, sections 3 to 5 and 7.1).</summary>
internal sealed class FitsImage
{
    private const int BlockLength = 2880, CardLength = 80, KeywordLength = 8;

    private readonly Dictionary<string, string> _cards = [];
    private readonly long _dataAt;
    private readonly int _bits;
    private readonly long[] _sides;

    private FitsImage(ByteSource file, long at)
    {
        for (var step = 0; file.Text(at, CardLength) is var card && card[..KeywordLength].TrimEnd() != "END"; step++, at += CardLength)
        {
            if (step > ReadLimits.MostParts)
            {
                throw new EndOfStreamException();
            }

            _cards.TryAdd(card[..KeywordLength].TrimEnd(), card[(KeywordLength + 1)..].Split('/')[0].Trim(' ', '\''));
        }

        _dataAt = at / BlockLength * BlockLength + BlockLength;
        _bits = Number("BITPIX") is 8 or 16 or 32 or 64 or -32 or -64 ? (int)Number("BITPIX")! : throw new EndOfStreamException();
        _sides = [.. Enumerable.Range(1, Whole("NAXIS", most: 999)).Select(axis => (long)Whole($"NAXIS{axis}", int.MaxValue))];
    }

    public long Width => _sides[0];

    public long Height => _sides[1];

    /// <summary>That of the values once they are scaled. Unsigned ones are stored as signed, with an offset of half their range.</summary>
    public SampleType Samples => (_bits, Scale, Zero) switch
    {
        ( < 0, _, _) => new(SampleKind.Float, -_bits),
        (_, 1, 0) when Blank is null => new(_bits == 8 ? SampleKind.Unsigned : SampleKind.Signed, _bits),
        ( > 8, 1, var zero) when Blank is null && zero == Math.Pow(2, _bits - 1) => new(SampleKind.Unsigned, _bits),
        _ => new(SampleKind.Float, _bits <= 16 ? 32 : 64),
    };

    private double Scale => Number("BSCALE") ?? 1;

    private double Zero => Number("BZERO") ?? 0;

    private double? Blank => _bits > 0 ? Number("BLANK") : null;

    public static FitsImage Read(ByteSource file)
    {
        var unit = new FitsImage(file, 0);

        // Observatories leave the first unit empty, and put the picture in an extension.
        if (unit._sides.Length == 0 && unit._dataAt < file.Length)
        {
            unit = new FitsImage(file, unit._dataAt);
        }

        var variant = unit switch
        {
            _ when unit._cards.ContainsKey("ZIMAGE") => "a compressed FITS",
            _ when unit._cards.GetValueOrDefault("XTENSION", "IMAGE") != "IMAGE" => "a FITS table",
            { _sides.Length: < 2 } => "a FITS with no two-dimensional picture",
            _ when unit._sides[2..].Any(side => side != 1) => $"a FITS cube of {string.Join(" x ", unit._sides)}",
            _ => null,
        };
        return variant is not null ? throw Refusals.Variant(variant) : unit._sides.Contains(0) ? throw new EndOfStreamException() : unit;
    }

    /// <summary>Upright, which means that the file's first row is at the bottom, unless it says otherwise.</summary>
    public Image Load(ByteSource file)
    {
        var (size, count) = (Math.Abs(_bits) / 8, Width * Height);
        var bytes = file.Bytes(_dataAt, count * size);
        for (var at = 0; at < bytes.Length; at += size)
        {
            bytes.AsSpan(at, size).Reverse();
        }

        // libvips has no integers of 64 bits.
        for (var at = 0; _bits == 64 && at < bytes.Length; at += size)
        {
            BitConverter.TryWriteBytes(bytes.AsSpan(at), BitConverter.ToInt64(bytes, at) + 0.0);
        }

        Vips.Start();
        var stored = _bits switch
        {
            8 => Enums.BandFormat.Uchar,
            16 => Enums.BandFormat.Short,
            32 => Enums.BandFormat.Int,
            -32 => Enums.BandFormat.Float,
            _ => Enums.BandFormat.Double,
        };
        using var values = Image.NewFromMemoryCopy<byte>(bytes, (int)Width, (int)Height, 1, stored)
            .Then(raw => raw.Cast(Enums.BandFormat.Double));
        var scaled = values.Linear([Scale], [Zero]);
        if (Blank is { } blank)
        {
            using var missing = values.Equal(blank);
            using var nothing = values.Linear([0], [double.NaN]);
            scaled = scaled.Then(known => missing.Ifthenelse(nothing, known));
        }

        scaled = Samples.IsWide ? scaled : scaled.Then(exact => exact.Cast(_bits == 8 ? Enums.BandFormat.Uchar : Enums.BandFormat.Ushort));
        return (_cards.GetValueOrDefault("ROWORDER") == "TOP-DOWN" ? scaled : scaled.Then(rows => rows.FlipVer())).Labelled();
    }

    // Fortran writes a double's exponent with a D.
    private double? Number(string keyword) =>
        double.TryParse(_cards.GetValueOrDefault(keyword)?.Replace('D', 'E'), CultureInfo.InvariantCulture, out var value) ? value : null;

    private int Whole(string keyword, int most) =>
        Number(keyword) is >= 0 and var value && value <= most ? (int)value : throw new EndOfStreamException();
}
