using System.Runtime.InteropServices;

namespace Deblur.Imaging.Formats;

/// <summary>A picture's samples in the type that a file is to have, for the writers of our own.</summary>
/// <param name="Width">Pixels in a row.</param>
/// <param name="Height">Rows.</param>
/// <param name="Channels">Samples in a pixel.</param>
/// <param name="Type">Of each sample.</param>
/// <param name="Row">A copy of a row, counted from the top: interleaved samples, little-endian.</param>
internal sealed record SampleRows(int Width, int Height, int Channels, SampleType Type, Func<int, byte[]> Row)
{
    public int SampleSize => Type.Bits / 8;

    public int PixelSize => Channels * SampleSize;

    public static SampleRows Of<T>(ReadOnlyMemory<T> samples, int width, int channels, SampleType type)
        where T : unmanaged
    {
        var length = width * channels;
        return new(width, samples.Length / length, channels, type, y => [.. MemoryMarshal.AsBytes(samples.Span.Slice(y * length, length))]);
    }

    public static SampleRows Of(Picture picture, bool deep) => deep
        ? Of(picture.Samples, picture.Width, picture.Channels, new SampleType(SampleKind.Unsigned, 16))
        : Of<byte>(picture.ToBytes(), picture.Width, picture.Channels, new SampleType(SampleKind.Unsigned, 8));

    /// <summary>With the channels of <paramref name="more"/>, which has the same size and type, after its own.</summary>
    public SampleRows Beside(SampleRows more) => this with
    {
        Channels = Channels + more.Channels,
        Row = y =>
        {
            var step = PixelSize + more.PixelSize;
            byte[] first = Row(y), second = more.Row(y), joined = new byte[Width * step];
            for (var x = 0; x < Width; x++)
            {
                Array.Copy(first, x * PixelSize, joined, x * step, PixelSize);
                Array.Copy(second, x * more.PixelSize, joined, x * step + PixelSize, more.PixelSize);
            }

            return joined;
        },
    };
}
