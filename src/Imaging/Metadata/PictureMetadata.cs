namespace Deblur.Imaging.Metadata;

/// <summary>What a result inherits from its input, besides the pixels.</summary>
internal sealed record PictureMetadata
{
    /// <summary>The ICC profile that the samples are in; null for sRGB.</summary>
    public byte[]? Profile { get; init; }

    /// <summary>Where <see cref="Profile"/> was made from a PNG's own chunks, those chunks: a PNG result has them in its place.</summary>
    public byte[] PngColourChunks { get; init; } = [];

    /// <summary>Of the picture as it is stored, before any turning.</summary>
    public Annotations Annotations { get; init; } = new();
}
