using System.Numerics;
using Deblur.Imaging.Formats;
using Deblur.Imaging.Libvips;
using Deblur.Ranges;
using NetVips;

namespace Deblur.Imaging.Samples;

/// <summary>Upright samples that a <see cref="Picture"/> cannot hold: signed, floating, or of more than 16 bits.</summary>
internal abstract class WideSamples(SampleType type)
{
    public SampleType Type => type;

    /// <summary>The values that are black and white in <see cref="ToPicture"/>.</summary>
    public abstract ValueRange Shown { get; }

    /// <summary>The values that a result may take, on the scale of <see cref="ToPicture"/>.</summary>
    public abstract ValueRange Room { get; }

    public abstract SampleRows Rows { get; }

    public abstract double this[int index] { get; }

    /// <param name="image">Is not consumed.</param>
    /// <param name="type">The file's own, which the decoder may have widened.</param>
    public static WideSamples From(Image image, SampleType type) => type switch
    {
        (SampleKind.Float, 16) => Read<Half, float>(image, type, Enums.BandFormat.Float),
        (SampleKind.Float, 32) => Read<float, float>(image, type, Enums.BandFormat.Float),
        (SampleKind.Signed, 8) => Read<sbyte, sbyte>(image, type, Enums.BandFormat.Char),
        (SampleKind.Signed, 16) => Read<short, short>(image, type, Enums.BandFormat.Short),
        (SampleKind.Signed, 32) => Read<int, int>(image, type, Enums.BandFormat.Int),
        (SampleKind.Signed, 64) => Read<long, double>(image, type, Enums.BandFormat.Double),
        (SampleKind.Unsigned, 32) => Read<uint, uint>(image, type, Enums.BandFormat.Uint),
        (SampleKind.Unsigned, 64) => Read<ulong, double>(image, type, Enums.BandFormat.Double),
        _ => Read<double, double>(image, new SampleType(SampleKind.Float, 64), Enums.BandFormat.Double),
    };

    /// <summary>With hot pixels and NaN replaced by their neighbours.</summary>
    public abstract Picture ToPicture(ValueRange range);

    /// <summary>Does to these samples what a restoration did to their picture. Hot pixels and NaN stay as they are.</summary>
    public abstract void Apply(Correction correction);

    /// <summary>Takes these grey samples for a mosaic, and interpolates its colours.</summary>
    public abstract (WideSamples Rgb, BayerMosaic Mosaic) FromMosaic(BayerMosaic declared);

    public abstract WideSamples ToMosaic(BayerMosaic mosaic);

    private static WideSamples<T> Read<T, TDecoded>(Image image, SampleType type, Enums.BandFormat format)
        where T : unmanaged, INumber<T>
        where TDecoded : unmanaged, INumber<TDecoded>
    {
        if ((long)image.Width * image.Height * image.Bands * (type.Bits / 8) > Array.MaxLength)
        {
            throw new DeblurException(ErrorCodes.TooManyPixels, $"The picture's {type} take more than 2 GB. Crop or reduce it.");
        }

        var decoded = new TDecoded[image.Width * image.Height * image.Bands];
        image.Cast(format).Then(cast => cast.WriteInto<TDecoded>(decoded));
        var samples = typeof(T) == typeof(TDecoded) ? (T[])(object)decoded : Array.ConvertAll(decoded, T.CreateSaturating);
        return new WideSamples<T>(samples, image.Width, image.Bands, type);
    }
}
