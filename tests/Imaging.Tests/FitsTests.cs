using System.Text;
using Deblur.Imaging.Formats;
using Deblur.Imaging.Metadata;
using static Deblur.Imaging.Tests.ScientificTests;
using static Deblur.Imaging.Tests.Specimen;

namespace Deblur.Imaging.Tests;

/// <summary>Colour, mosaics, and FITS as a result.</summary>
public class FitsTests
{
    private const string TopDown = "ROWORDER= 'TOP-DOWN'", Unsigned = "BZERO   = 32768";

    [Fact]
    public void Astropy_reads_a_result_in_the_inputs_type_and_row_order()
    {
        (byte[] File, string Type, double Scale, double Offset)[] cases =
        [
            (FitsFile(As<float>(Blurred, 1, -3), -32), "float32", 1, -3),
            (FitsFile(As<short>(Blurred, 4095, -32768), 16, Unsigned), "uint16", 4095, 0),
            (FitsFile(As<short>(Blurred, 4000, -1000), 16, TopDown), "int16", 4000, -1000),
            (FitsFile(As<short>(Blurred, 20_000), 16, "BSCALE  = 0.5", "BZERO   = 7"), "float32", 10_000, 7),
            (FitsFile(As<byte>(Blurred, 255), 8), "uint8", 255, 0),
            (Tiff<uint>(Blurred, 4e9), "uint32", 4e9, 0),
            (Tiff<sbyte>(Blurred, 250, -125), "int8", 250, -125),
            (Tiff<Half>(Blurred), "float32", 1, 0),
        ];

        // The rows are stored from the bottom, so the picture that says otherwise is upside down, and so is its blur.
        var flipped = KernelFile.Read(Csv([.. Weights.Chunk(7).Reverse().SelectMany(row => row)], 7));
        var readings = OtherReaders.Astropy(
            [.. cases.Select((one, i) => Restore(one.File, i == 2 ? flipped : null, PictureFormat.Fits).Picture.Bytes)]);
        Assert.All(cases.Zip(readings), pair =>
        {
            var ((_, type, scale, offset), reading) = pair;
            Assert.Equal(type, reading.Type);
            Assert.Equal(OrdinaryGain, Gain([.. reading.Values.Chunk(Side).Reverse().SelectMany(row => row)], scale, offset), 0.6);
        });
    }

    [Fact]
    public void The_header_stays_but_for_what_is_stale_and_the_site()
    {
        string[] cards =
        [
            "XTENSION= 'IMAGE   '", "OBJECT  = 'M 42'", "CRPIX1  = 48.5", "LATPOLE = 0", "SITELAT = 47.25", "DATASUM = '1'", TopDown,
            "HIERARCH ESO TEL GEOLAT = 47.25", "LOCATION= 'A long &'", "CONTINUE  'name, 47.25'", "HISTORY Stacked",
        ];
        byte[] picture = FitsFile(As<float>(Blurred), -32, cards);
        byte[] file = [.. Unit("SIMPLE  = T", "BITPIX  = 8", "NAXIS   = 0", "TELESCOP= 'Mine'"), .. picture, .. new byte[2 * 2880]];
        var results = Array.ConvertAll(Enum.GetValues<MetadataRule>(), rule => Pipeline.Run(
            new JobInput(file, new() { Format = PictureFormat.Fits, Metadata = rule }) { Kernel = KernelFile.Read([.. "1"u8]) }));
        var readings = OtherReaders.Astropy([.. results.Select(result => result.Picture.Bytes)]);
        var (usual, all, none) = (readings[0].Facts, readings[1].Facts, readings[2].Facts);

        Assert.All(["TELESCOP=Mine", "OBJECT=M 42", "CRPIX1=48.5", "LATPOLE=0", "HISTORY=Stacked"], card => Assert.Contains(card, usual));
        Assert.DoesNotContain("47.25", Encoding.ASCII.GetString(results[0].Picture.Bytes));
        Assert.Equal(3, all.Count(card => card.Contains("47.25")));
        Assert.DoesNotContain("DATASUM=1", all);
        Assert.Equal(["ROWORDER=TOP-DOWN"], none.Where(card => card.Contains("TOP") || card.Contains("M 42") || card.Contains("Mine")));
        Assert.Equal("attachment_left_out", Assert.Single(results[0].Report.Notices).Code);
    }

    [Fact]
    public void Three_planes_are_red_green_and_blue()
    {
        var fits = Scene.Pass(Scene.File("plain.png"), PictureFormat.Fits).Picture.Bytes;
        var reading = Assert.Single(OtherReaders.Astropy(fits));
        Assert.Equal([3, Scene.Height, Scene.Width], reading.Shape);

        // The first sample of each plane is the bottom left corner, which is blue.
        Assert.Equal([50, 60, 210], reading.Values.Chunk(Scene.Width * Scene.Height).Select(plane => plane[0]));
        var back = Scene.Pass(fits).Picture;
        Assert.Equal(PictureFormat.Png, back.Format);
        Scene.AssertShown(back.Bytes, tolerance: 0);
    }

    [Fact]
    public void What_fits_cannot_hold_of_a_photograph_has_a_notice()
    {
        Assert.Equal("metadata_left_out", Assert.Single(Scene.Pass(Scene.File("p3.avif"), PictureFormat.Fits).Report.Notices).Code);
        var clear = Scene.Pass(Scene.Plain().Bandjoin(255).PngsaveBuffer(), PictureFormat.Fits);
        Assert.Equal("channels_left_out", Assert.Single(clear.Report.Notices).Code);
        Scene.AssertShown(Scene.Pass(clear.Picture.Bytes).Picture.Bytes);
    }

    // The picture's own pattern is RGGB from the top. The header's counts from the first stored row, or wrongly from the other end.
    [Theory]
    [InlineData("GBRG", true)]
    [InlineData("RGGB", true)]
    [InlineData("GBRG", false)]
    public void Each_colour_of_a_mosaic_is_restored_in_its_own_place(string pattern, bool asFloats)
    {
        double[] filters = [0.9, 0.5, 0.5, 0.25];
        double[] sharp = Filtered(Sharp), blurred = Filtered(Blurred);
        var card = $"BAYERPAT= '{pattern}'";
        var file = asFloats ? FitsFile(As<float>(blurred), -32, card) : FitsFile(As<short>(blurred, 65535, -32768), 16, Unsigned, card);
        var result = Restore(file);
        Assert.Equal("colour_mosaic", result.Report.Notices[0].Code);
        Assert.InRange(Gain(Values(result), asFloats ? 1 : 65535, 0, sharp, blurred), 2, 30);

        var unchanged = Restore(FitsFile(As<float>(blurred), -32, card), KernelFile.Read([.. "1"u8]));
        Assert.Equal(As<float>(blurred).Select(value => (double)value), Values(unchanged));

        double[] Filtered(double[] scene) => [.. scene.Select((value, at) => value * filters[at / Side % 2 * 2 + at % 2])];
    }

    [Fact]
    public void A_mosaic_that_is_not_bayers_is_refused_by_name() =>
        Scene.Refusal("unsupported_format", () => Restore(FitsFile(As<float>(Blurred), -32, "BAYERPAT= 'CYGM'")), "mosaic of CYGM");
}
