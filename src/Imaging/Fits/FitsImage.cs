using System.Globalization;
using Deblur.Imaging.Binary;
using Deblur.Imaging.Formats;
using Deblur.Imaging.Libvips;
using NetVips;
using static Deblur.Imaging.Fits.FitsHeader;

namespace Deblur.Imaging.Fits;

/// <summary>The first picture of a FITS file, grey or of three planes (the FITS Standard 4.0, sections 3 to 5 and 7.1).</summary>
internal sealed class FitsImage
{
    private const int ColourPlanes = 3;

    private static readonly string[] BayerPatterns = ["RGGB", "BGGR", "GRBG", "GBRG"];

    private readonly List<string> _text = [];
    private readonly Dictionary<string, string> _cards = [];
    private readonly long _dataAt;
    private readonly int _bits;
    private readonly long[] _sides;

    private FitsImage(ByteSource file, long at, FitsImage? primary = null)
    {
        for (var step = 0; file.Text(at, CardLength) is var card && KeywordOf(card) != "END"; step++, at += CardLength)
        {
            if (step > ReadLimits.MostParts)
            {
                throw new EndOfStreamException();
            }

            _text.Add(card);
            _cards.TryAdd(KeywordOf(card), ValueOf(card));
        }

        _dataAt = at / BlockLength * BlockLength + BlockLength;
        _bits = Number("BITPIX") is 8 or 16 or 32 or 64 or -32 or -64 ? (int)Number("BITPIX")! : throw new EndOfStreamException();
        _sides = [.. Enumerable.Range(1, Whole("NAXIS", most: 999)).Select(axis => (long)Whole($"NAXIS{axis}", int.MaxValue))];
        Header = Of(_text, primary?._text);
    }

    public FitsHeader Header { get; }

    /// <summary>Where the next unit would start.</summary>
    public double End => _dataAt + Math.Ceiling((double)Width * Height * Planes * Math.Abs(_bits) / 8 / BlockLength) * BlockLength;

    /// <summary>For a sensor's colour mosaic, the colours of the upright picture's top left four pixels.</summary>
    public string? Mosaic
    {
        get
        {
            var (left, top) = ((long)(Number("XBAYROFF") ?? 0), (long)(Number("YBAYROFF") ?? 0) + (Header.IsTopDown ? 0 : Height - 1));
            return Pattern is { } stored
                ? string.Concat(Enumerable.Range(0, 4).Select(cell => stored[(int)((top + cell / 2 & 1) * 2 + (left + cell & 1))]))
                : null;
        }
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

    private int Planes => _sides is [_, _, ColourPlanes, ..] ? ColourPlanes : 1;

    // Programs leave the card in a picture that they have made RGB, and write "NONE" and the like for a sensor with no filters.
    private string? Pattern =>
        (_cards.GetValueOrDefault("BAYERPAT") ?? _cards.GetValueOrDefault("COLORTYP"))?.ToUpperInvariant() is { Length: >= 4 } pattern
        && Planes == 1 && pattern.All("RGBCMY".Contains)
            ? pattern
            : null;

    private double Scale => Number("BSCALE") ?? 1;

    private double Zero => Number("BZERO") ?? 0;

    private double? Blank => _bits > 0 ? Number("BLANK") : null;

    public static FitsImage Read(ByteSource file)
    {
        var unit = new FitsImage(file, 0);

        // Observatories leave the first unit empty, and put the picture in an extension.
        if (unit._sides.Length == 0 && unit._dataAt < file.Length)
        {
            unit = new FitsImage(file, unit._dataAt, unit);
        }

        var variant = unit switch
        {
            _ when unit._cards.ContainsKey("ZIMAGE") => "a compressed FITS",
            _ when unit._cards.GetValueOrDefault("XTENSION", "IMAGE") != "IMAGE" => "a FITS table",
            { _sides.Length: < 2 } => "a FITS with no two-dimensional picture",
            _ when unit._sides[(unit.Planes == 1 ? 2 : 3)..].Any(side => side != 1) => $"a FITS cube of {string.Join(" x ", unit._sides)}",
            { Pattern: { } pattern } when !BayerPatterns.Contains(pattern) => $"a FITS colour mosaic of {pattern}, not Bayer's",
            _ => null,
        };
        return variant is not null ? throw Refusals.Variant(variant) : unit._sides.Contains(0) ? throw new EndOfStreamException() : unit;
    }

    /// <summary>Upright, which means that the file's first row is at the bottom, unless it says otherwise.</summary>
    public Image Load(ByteSource file)
    {
        var (size, count) = (Math.Abs(_bits) / 8, Width * Height * Planes);
        var bytes = count * size <= Array.MaxLength
            ? file.Bytes(_dataAt, count * size)
            : throw new DeblurException(ErrorCodes.TooManyPixels, "The picture's samples take more than 2 GB. Crop or reduce it.");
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
        using var values = Image.NewFromMemoryCopy<byte>(bytes, (int)Width, (int)Height * Planes, 1, stored)
            .Then(Interleaved)
            .Then(raw => raw.Cast(Enums.BandFormat.Double));
        var scaled = values.Linear([Scale], [Zero]);
        if (Blank is { } blank)
        {
            using var missing = values.Equal(blank);
            using var nothing = values.Linear([0], [double.NaN]);
            scaled = scaled.Then(known => missing.Ifthenelse(nothing, known));
        }

        scaled = Samples.IsWide ? scaled : scaled.Then(exact => exact.Cast(_bits == 8 ? Enums.BandFormat.Uchar : Enums.BandFormat.Ushort));
        return (Header.IsTopDown ? scaled : scaled.Then(rows => rows.FlipVer())).Labelled();
    }

    private Image Interleaved(Image planes) => Enumerable.Range(0, Planes)
        .Select(plane => planes.Crop(0, plane * (int)Height, (int)Width, (int)Height))
        .Aggregate((before, plane) => plane.Then(next => before.Then(first => first.Bandjoin(next))));

    // Fortran writes a double's exponent with a D.
    private double? Number(string keyword) =>
        double.TryParse(_cards.GetValueOrDefault(keyword)?.Replace('D', 'E'), CultureInfo.InvariantCulture, out var value) ? value : null;

    private int Whole(string keyword, int most) =>
        Number(keyword) is >= 0 and var value && value <= most ? (int)value : throw new EndOfStreamException();
}
