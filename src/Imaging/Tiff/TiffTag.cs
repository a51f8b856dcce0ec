namespace Deblur.Imaging.Tiff;

/// <summary>The fields that say how a TIFF's pixels are stored.</summary>
internal static class TiffTag
{
    public const ushort SubfileType = 254;
    public const ushort Width = 256;
    public const ushort Height = 257;
    public const ushort BitsPerSample = 258;
    public const ushort Compression = 259;
    public const ushort Photometric = 262;
    public const ushort FillOrder = 266;
    public const ushort StripOffsets = 273;
    public const ushort Orientation = 274;
    public const ushort SamplesPerPixel = 277;
    public const ushort RowsPerStrip = 278;
    public const ushort StripByteCounts = 279;
    public const ushort PlanarConfiguration = 284;
    public const ushort Predictor = 317;
    public const ushort TileWidth = 322;
    public const ushort TileHeight = 323;
    public const ushort TileOffsets = 324;
    public const ushort TileByteCounts = 325;
    public const ushort SubDirectories = 330;
    public const ushort ExtraSamples = 338;
    public const ushort SampleFormat = 339;
    public const ushort JpegTables = 347;
    public const ushort Profile = 34675;
    public const ushort DngVersion = 50706;

    /// <summary>A value of <see cref="Compression"/>.</summary>
    public const int JpegCompression = 7;

    /// <summary>Values of <see cref="ExtraSamples"/>. Colours are already multiplied by associated alpha.</summary>
    public const int AssociatedAlpha = 1, UnassociatedAlpha = 2;
}
