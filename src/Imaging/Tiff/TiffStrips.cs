using System.IO.Compression;
using Deblur.Imaging.Formats;
using static Deblur.Imaging.Tiff.TiffTag;

namespace Deblur.Imaging.Tiff;

/// <summary>Encodes the pages that libvips cannot: those of wide samples, and those with extra channels.</summary>
internal static class TiffStrips
{
    private const int StripSamples = 1 << 16, Deflate = 8;

    /// <summary>With no predictor, which ImageJ does not read.</summary>
    /// <param name="samples">Grey or RGB, and then the extra channels.</param>
    /// <param name="extras">What each extra channel is, by the values of <see cref="ExtraSamples"/>.</param>
    /// <param name="profile">The ICC profile, if any.</param>
    /// <param name="cancellation">Stops the encoding.</param>
    public static TiffPage Encode(SampleRows samples, long[] extras, byte[]? profile, CancellationToken cancellation)
    {
        var rowsPerStrip = Math.Max(1, StripSamples / (samples.Width * samples.Channels));
        List<ReadOnlyMemory<byte>> strips = [];
        foreach (var rows in Enumerable.Range(0, samples.Height).Chunk(rowsPerStrip))
        {
            cancellation.ThrowIfCancellationRequested();
            using var strip = new MemoryStream();
            using (var deflate = new ZLibStream(strip, new ZLibCompressionOptions { CompressionLevel = OutputFormat.DeflateLevel }))
            {
                Array.ForEach(rows, y => deflate.Write(samples.Row(y)));
            }

            strips.Add(strip.ToArray());
        }

        TiffField?[] fields =
        [
            TiffField.Longs(Width, samples.Width), TiffField.Longs(Height, samples.Height), TiffField.Longs(RowsPerStrip, rowsPerStrip),
            TiffField.Shorts(SamplesPerPixel, samples.Channels),
            ForEach(BitsPerSample, samples.Type.Bits), ForEach(SampleFormat, (int)samples.Type.Kind),
            TiffField.Shorts(Compression, Deflate), TiffField.Shorts(PlanarConfiguration, 1),
            TiffField.Shorts(Photometric, samples.Channels - extras.Length == 1 ? 1 : 2),
            extras.Length > 0 ? TiffField.Shorts(ExtraSamples, extras) : null,
            profile is null ? null : new TiffField(Profile, TiffField.Undefined, profile),
        ];
        return new TiffPage([.. fields.OfType<TiffField>()], strips);

        TiffField ForEach(ushort tag, long value) => TiffField.Shorts(tag, [.. Enumerable.Repeat(value, samples.Channels)]);
    }
}
