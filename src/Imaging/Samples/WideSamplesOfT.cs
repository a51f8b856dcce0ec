using System.Numerics;
using Deblur.Imaging.Formats;
using Deblur.Ranges;

namespace Deblur.Imaging.Samples;

internal sealed class WideSamples<T>(T[] samples, int width, int channels, SampleType type) : WideSamples(type)
    where T : unmanaged, INumber<T>
{
    // Data that spans this share of its type's usual range is shown as it is, and still has 12 bits in a picture.
    private const double LeastShare = 1.0 / 16;

    // Resampling leaves a colour photograph this far beyond black and white. In grey, which may be a measurement, nothing is cut.
    private const double PhotographsExcess = 0.05;

    public override SampleRows Rows => SampleRows.Of<T>(samples, width, channels, Type);

    public override ValueRange Shown
    {
        get
        {
            var (white, excess) = (Type.White, channels > 2 ? PhotographsExcess * Extent.Span : 0);
            return Extent.Span == 0 ? new ValueRange(Math.Min(0, Extent.Least), Math.Max(white, Extent.Most))
                : Extent.Least >= -excess && Extent.Most <= white + excess && Extent.Span >= LeastShare * white
                    ? new ValueRange(0, white)
                : ValueRange.For(Extent, white);
        }
    }

    public override ValueRange Room
    {
        get
        {
            var most = Extent.IsClipped ? Extent.Most : Type.Kind == SampleKind.Float ? double.PositiveInfinity : Type.White;
            var least = Extent.Least < 0 ? double.NegativeInfinity : 0;
            var (shown, full) = (Shown, ValueRange.Full);
            return new(Math.Min(full.Black, (least - shown.Black) / shown.Step), Math.Max(full.White, (most - shown.Black) / shown.Step));
        }
    }

    // Of the input: it is first asked for before a correction is applied.
    private SampleExtent Extent => field ??= SampleExtent.Of<T>(samples, width, channels)!;

    private int Height => samples.Length / channels / width;

    public override double this[int index] => double.CreateTruncating(samples[index]);

    public override Picture ToPicture(ValueRange range)
    {
        var narrow = new ushort[samples.Length];
        var strays = Extent.Strays.ToDictionary(stray => stray.Index, stray => stray.StandIn);
        var (row, hasAlpha) = (width * channels, channels % 2 == 0);
        var alphas = Enumerable.Range(1, hasAlpha ? width * Height : 0).Select(pixel => this[pixel * channels - 1]);
        var opacity = new ValueRange(0, alphas.Append(1).Max());
        for (var i = 0; i < narrow.Length; i++)
        {
            var value = this[i] < Extent.Least || this[i] > Extent.Most ? strays.GetValueOrDefault(i, this[i]) : this[i];
            narrow[i] = hasAlpha && i % channels == channels - 1 ? opacity.Stretch(this[i])
                : double.IsFinite(value) ? range.Stretch(value)
                : Filled(i % row >= channels ? narrow[i - channels] : null, i >= row ? narrow[i - row] : null);
        }

        return new Picture(narrow, width, Height, channels);

        ushort Filled(ushort? left, ushort? above) => (ushort)(((left ?? above) + (above ?? left)) / 2 ?? range.Stretch(Extent.Least));
    }

    public override void Apply(Correction correction) => correction.AddTo(samples.AsSpan(), Extent.Strays, Shown);

    public override (WideSamples Rgb, BayerMosaic Mosaic) FromMosaic(BayerMosaic declared)
    {
        var mosaic = declared.CheckedAgainst<T>(samples, width);
        return (new WideSamples<T>(mosaic.ToRgb<T>(samples, width), width, channels: 3, Type), mosaic);
    }

    public override WideSamples ToMosaic(BayerMosaic mosaic) =>
        new WideSamples<T>(mosaic.FromRgb<T>(samples, width), width, channels: 1, Type);
}
