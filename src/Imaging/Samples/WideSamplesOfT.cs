using System.IO.Compression;
using System.Numerics;
using System.Runtime.InteropServices;
using Deblur.Imaging.Formats;
using Deblur.Imaging.Tiff;
using Deblur.Ranges;
using static Deblur.Imaging.Tiff.TiffTag;

namespace Deblur.Imaging.Samples;

internal sealed class WideSamples<T>(T[] samples, int width, int channels, SampleType type) : WideSamples(type)
    where T : unmanaged, INumber<T>
{
    // Data that spans this share of its type's usual range is shown as it is, and still has 12 bits in a picture.
    private const double LeastShare = 1.0 / 16;

    // Resampling leaves a colour photograph this far beyond black and white. In grey, which may be a measurement, nothing is cut.
    private const double PhotographsExcess = 0.05;

    private const int StripSamples = 1 << 16, Deflate = 8, UnassociatedAlpha = 2;

    private readonly SampleExtent _extent = SampleExtent.Of<T>(samples, width, channels)!;

    public override ValueRange Shown
    {
        get
        {
            var (white, excess) = (Type.White, channels > 2 ? PhotographsExcess * _extent.Span : 0);
            return _extent.Span == 0 ? new ValueRange(Math.Min(0, _extent.Least), Math.Max(white, _extent.Most))
                : _extent.Least >= -excess && _extent.Most <= white + excess && _extent.Span >= LeastShare * white
                    ? new ValueRange(0, white)
                : ValueRange.For(_extent, white);
        }
    }

    public override ValueRange Room
    {
        get
        {
            var most = _extent.IsClipped ? _extent.Most : Type.Kind == SampleKind.Float ? double.PositiveInfinity : Type.White;
            var least = _extent.Least < 0 ? double.NegativeInfinity : 0;
            var (shown, full) = (Shown, ValueRange.Full);
            return new(Math.Min(full.Black, (least - shown.Black) / shown.Step), Math.Max(full.White, (most - shown.Black) / shown.Step));
        }
    }

    private int Height => samples.Length / channels / width;

    public override double this[int index] => double.CreateTruncating(samples[index]);

    public override Picture ToPicture(ValueRange range)
    {
        var narrow = new ushort[samples.Length];
        var strays = _extent.Strays.ToDictionary(stray => stray.Index, stray => stray.StandIn);
        var (row, hasAlpha) = (width * channels, channels % 2 == 0);
        var alphas = Enumerable.Range(1, hasAlpha ? width * Height : 0).Select(pixel => this[pixel * channels - 1]);
        var opacity = new ValueRange(0, alphas.Append(1).Max());
        for (var i = 0; i < narrow.Length; i++)
        {
            var value = this[i] < _extent.Least || this[i] > _extent.Most ? strays.GetValueOrDefault(i, this[i]) : this[i];
            narrow[i] = hasAlpha && i % channels == channels - 1 ? opacity.Stretch(this[i])
                : double.IsFinite(value) ? range.Stretch(value)
                : Filled(i % row >= channels ? narrow[i - channels] : null, i >= row ? narrow[i - row] : null);
        }

        return new Picture(narrow, width, Height, channels);

        ushort Filled(ushort? left, ushort? above) => (ushort)(((left ?? above) + (above ?? left)) / 2 ?? range.Stretch(_extent.Least));
    }

    public override void Apply(Correction correction) => correction.AddTo(samples.AsSpan(), _extent.Strays, Shown);

    // Without a predictor, which ImageJ and others read only for narrower samples.
    public override TiffPage ToTiff(byte[]? profile, CancellationToken cancellation)
    {
        var (row, rows) = (width * channels, Math.Max(1, StripSamples / (width * channels)));
        List<ReadOnlyMemory<byte>> strips = [];
        for (var top = 0; top < Height; top += rows)
        {
            cancellation.ThrowIfCancellationRequested();
            using var strip = new MemoryStream();
            using (var deflate = new ZLibStream(strip, new ZLibCompressionOptions { CompressionLevel = OutputFormat.DeflateLevel }))
            {
                deflate.Write(MemoryMarshal.AsBytes(samples.AsSpan(top * row, Math.Min(rows, Height - top) * row)));
            }

            strips.Add(strip.ToArray());
        }

        TiffField?[] fields =
        [
            TiffField.Longs(Width, width), TiffField.Longs(TiffTag.Height, Height), TiffField.Longs(RowsPerStrip, rows),
            TiffField.Shorts(SamplesPerPixel, channels), ForEach(BitsPerSample, Type.Bits), ForEach(SampleFormat, (int)Type.Kind),
            TiffField.Shorts(Compression, Deflate), TiffField.Shorts(Photometric, channels > 2 ? 2 : 1),
            TiffField.Shorts(PlanarConfiguration, 1),
            channels % 2 == 0 ? TiffField.Shorts(ExtraSamples, UnassociatedAlpha) : null,
            profile is null ? null : new TiffField(Profile, TiffField.Undefined, profile),
        ];
        return new TiffPage([.. fields.OfType<TiffField>()], strips);

        TiffField ForEach(ushort tag, long value) => TiffField.Shorts(tag, [.. Enumerable.Repeat(value, channels)]);
    }
}
