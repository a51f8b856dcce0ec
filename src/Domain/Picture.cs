namespace Deblur;

/// <summary>An upright picture: rows of interleaved 16-bit samples, as a file stores them (not linear light).</summary>
public sealed class Picture
{
    private const int ByteToSample = ushort.MaxValue / byte.MaxValue;

    /// <summary>Wraps <paramref name="samples"/>, which run from 0 to 65535, without copying them.</summary>
    /// <param name="samples">Rows from the top, with no gaps.</param>
    /// <param name="width">Pixels in a row.</param>
    /// <param name="height">Rows.</param>
    /// <param name="channels">1 for grey, 2 for grey and alpha, 3 for RGB, 4 for RGB and alpha. Alpha is not premultiplied.</param>
    public Picture(ReadOnlyMemory<ushort> samples, int width, int height, int channels)
    {
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(width);
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(height);
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(channels);
        ArgumentOutOfRangeException.ThrowIfGreaterThan(channels, 4);
        if (samples.Length != (long)width * height * channels)
        {
            throw new ArgumentException(
                $"{samples.Length} samples do not fill {width} x {height} pixels of {channels} channels.", nameof(samples));
        }

        (Samples, Width, Height, Channels) = (samples, width, height, channels);
    }

    /// <summary>The samples, from 0 to 65535.</summary>
    public ReadOnlyMemory<ushort> Samples { get; }

    /// <summary>Pixels in a row.</summary>
    public int Width { get; }

    /// <summary>Rows.</summary>
    public int Height { get; }

    /// <summary>Samples in a pixel, alpha included.</summary>
    public int Channels { get; }

    internal bool HasAlpha => Channels % 2 == 0;

    internal int Colours => HasAlpha ? Channels - 1 : Channels;

    internal Region Bounds => new(0, 0, Width, Height);

    /// <summary>Copies 8-bit samples, laid out as for the constructor.</summary>
    public static Picture FromBytes(ReadOnlySpan<byte> samples, int width, int height, int channels)
    {
        var wide = GC.AllocateUninitializedArray<ushort>(samples.Length);
        for (var i = 0; i < wide.Length; i++)
        {
            wide[i] = (ushort)(samples[i] * ByteToSample);
        }

        return new Picture(wide, width, height, channels);
    }

    /// <summary>The samples, rounded to 8 bits.</summary>
    public byte[] ToBytes()
    {
        var wide = Samples.Span;
        var narrow = GC.AllocateUninitializedArray<byte>(wide.Length);
        for (var i = 0; i < narrow.Length; i++)
        {
            narrow[i] = (byte)((uint)(wide[i] + ByteToSample / 2) / ByteToSample);
        }

        return narrow;
    }
}
