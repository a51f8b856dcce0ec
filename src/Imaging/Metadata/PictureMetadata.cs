namespace Deblur.Imaging;

/// <summary>What a result inherits from its input, besides the pixels.</summary>
internal sealed record PictureMetadata
{
    /// <summary>The ICC profile that the samples are in; null for sRGB.</summary>
    public byte[]? Profile { get; init; }

    /// <summary>Where <see cref="Profile"/> was made from a PNG's own chunks, those chunks: a PNG result has them in its place.</summary>
    public byte[] PngColourChunks { get; init; } = [];

    public Exif? Exif { get; init; }

    /// <summary>Across and down. The default is 72 to the inch.</summary>
    public (double X, double Y) PixelsPerMillimetre { get; init; } = (72 / 25.4, 72 / 25.4);
}
