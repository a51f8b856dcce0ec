using System.Numerics;
using Deblur.Imaging.Formats;
using Deblur.Imaging.Tiff;
using static Deblur.Imaging.Tests.Specimen;
using static Deblur.Imaging.Tiff.TiffTag;

namespace Deblur.Imaging.Tests;

/// <summary>A TIFF's channels that are neither colour nor alpha, such as a film scanner's infrared.</summary>
public class ExtraChannelTests
{
    [Fact]
    public void They_come_back_unchanged_and_unspecified_and_the_colours_are_as_without_them()
    {
        (byte[] With, byte[] Without, int Colours, string[] Kinds)[] cases =
        [
            (Scan<byte>(255, 3, 0), Scan<byte>(255, 3), 3, ["UNSPECIFIED"]),
            (Scan<ushort>(65535, 1, 0, 0), Scan<ushort>(65535, 1), 1, ["UNSPECIFIED", "UNSPECIFIED"]),
            (Scan<float>(1, 3, 0), Scan<float>(1, 3), 3, ["UNSPECIFIED"]),
            (Scan<ushort>(65535, 3, 2, 0), Scan<ushort>(65535, 3, 2), 4, ["UNASSALPHA", "UNSPECIFIED"]),
        ];
        var inputs = OtherReaders.Tifffile([.. cases.Select(one => one.With)]);
        var results = OtherReaders.Tifffile([.. cases.Select(one => Restore(one.With).Picture.Bytes)]);
        var controls = OtherReaders.Tifffile([.. cases.Select(one => Restore(one.Without).Picture.Bytes)]);
        foreach (var (i, (_, _, colours, kinds)) in cases.Index())
        {
            var (input, result) = (inputs[i], results[i]);
            Assert.Equal(kinds, result.Facts[1..]);
            Assert.Equal(Channels(input, colours..), Channels(result, colours..));
            Assert.Equal(controls[i].Values, Channels(result, ..colours));
        }

        static IEnumerable<double> Channels(OtherReaders.Reading reading, Range range) =>
            reading.Values.Chunk(reading.Shape[^1]).SelectMany(pixel => pixel[range]);
    }

    [Fact]
    public void Another_format_gets_the_colours_alone_and_a_notice()
    {
        var result = Restore(Scan<byte>(255, 3, 0), format: PictureFormat.Jpeg);
        Assert.Equal(Values(Restore(Scan<byte>(255, 3), format: PictureFormat.Jpeg)), Values(result));
        Assert.Equal("channels_left_out", Assert.Single(result.Report.Notices).Code);
    }

    [Fact]
    public void Hundreds_of_large_channels_are_left_out_and_never_held()
    {
        var cube = NetVips.Image.Black(600, 600, bands: 201).Copy(interpretation: NetVips.Enums.Interpretation.Bw)
            .TiffsaveBuffer(compression: NetVips.Enums.ForeignTiffCompression.Packbits);
        var result = Scene.Pass(Scene.WithFields(cube, TiffField.Shorts(ExtraSamples, new long[200])), previews: false);
        Assert.Equal("The picture has 201 channels. Only 1 of them could be kept.", Assert.Single(result.Report.Notices).Message);
    }

    // Each extra channel is the sharp scene, which a restoration would change.
    private static byte[] Scan<T>(double white, int colours, params long[] extras)
        where T : unmanaged, INumber<T>
    {
        double[] samples = [.. Blurred.SelectMany((grey, at) => Enumerable.Repeat(grey, colours).Concat(extras.Select(_ => Sharp[at])))];
        TiffField[] layout =
        [
            TiffField.Longs(Height, Side), TiffField.Shorts(SamplesPerPixel, colours + extras.Length),
            TiffField.Shorts(Photometric, colours == 1 ? 1 : 2),
        ];
        return Tiff<T>(samples, white, 0, extras.Length == 0 ? layout : [.. layout, TiffField.Shorts(ExtraSamples, extras)]);
    }
}
