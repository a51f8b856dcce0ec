using System.Text;
using Deblur.Blurs;
using Deblur.Imaging.Codecs;
using Deblur.Imaging.Fields;
using Deblur.Imaging.Formats;
using Deblur.Imaging.Tiff;
using static Deblur.Imaging.Tests.Specimen;

namespace Deblur.Imaging.Tests;

/// <summary>Stacks as microscopists' programs write and read them.</summary>
public class StackTests
{
    private const string ImageJ = "ImageJ=1.54f\nimages=3\nslices=3\nunit=um\n";
    private const string Own = "<UUID FileName='cells.ome.tif'>urn:uuid:1</UUID>";

    private static readonly ushort[] Shaken = As<ushort>(Blurred, 65535), Flat = [.. Shaken.Select(_ => (ushort)9000)];

    [Fact]
    public void Imagej_and_tifffile_read_every_page_whichever_were_left_alone()
    {
        // A flat page has no edges, and a low one is too small, so they are left alone.
        var settings = new JobSettings { Method = "spectral", KernelSize = 7 };
        ushort[][] low = [.. Shaken.Chunk(Side * 8).Take(3)];
        byte[][] inputs =
        [
            Stack(ImageJ, [Flat, Shaken, Flat]), Stack(ImageJ, [Shaken, Flat, Flat]), Stack("Any other program", [Flat, Flat, Shaken]),
            Stack(ImageJ, low), Stack(ImageJ, low, bigEndian: true),
        ];
        byte[][] results = [.. inputs.Select(input => Pipeline.Run(new JobInput(input, settings)).Picture.Bytes)];
        double[][] ours = [.. results.Select(AllPages)];

        Assert.Equal(["-x-", "x--", "--x", "---", "---"], inputs.Zip(results, Changes));
        Assert.Equal(ours, OtherReaders.ImageJ(results));
        Assert.Equal(ours, OtherReaders.Tifffile(results).Select(reading => reading.Values));

        static double[] AllPages(byte[] file) => [.. Enumerable.Range(0, 3).SelectMany(page => Values(file, page))];

        static string Changes(byte[] input, byte[] result) =>
            string.Concat(Enumerable.Range(0, 3).Select(page => Values(input, page).SequenceEqual(Values(result, page)) ? '-' : 'x'));
    }

    [Fact]
    public void A_stack_under_one_directory_gives_its_first_picture_and_says_so()
    {
        var result = Restore([.. Stack(ImageJ, [Shaken]), .. new byte[4 * Shaken.Length]]);
        Assert.Equal("The file has 3 frames or pages. Only the first was used.", Assert.Single(result.Report.Notices).Message);
        Assert.Contains("ImageJ=1.54f\nunit=um\n", Encoding.UTF8.GetString(result.Picture.Bytes));
    }

    [Fact]
    public void An_ome_result_is_read_from_its_own_pixels_and_keeps_its_scale()
    {
        var description = Ome($"<TiffData IFD='0'>{Own}</TiffData><TiffData IFD='1' FirstZ='1'>{Own}</TiffData>");
        var result = Restore(Stack(description, [Shaken, Flat]));
        var reading = Assert.Single(OtherReaders.Tifffile(result.Picture.Bytes));
        Assert.Equal(["ome"], reading.Facts);
        Assert.Equal([.. Values(result), .. Values(result, page: 1)], reading.Values);

        var text = Encoding.UTF8.GetString(result.Picture.Bytes);
        Assert.Contains("PhysicalSizeXUnit=\"µm\"", text);
        Assert.All(["cells.ome.tif", "urn:uuid"], name => Assert.DoesNotContain(name, text));
        Assert.Empty(result.Report.Notices);
    }

    [Theory]
    [InlineData($"<TiffData IFD='0'>{Own}</TiffData><TiffData FirstZ='1'><UUID FileName='b.ome.tif'>urn:uuid:2</UUID></TiffData>")]
    [InlineData("<BinaryOnly MetadataFile='set.companion.ome' UUID='urn:uuid:3'/>")]
    [InlineData("<TiffData IFD='0' PlaneCount='2'/>")]
    public void An_ome_description_of_pixels_that_the_result_lacks_is_left_out(string planes)
    {
        var result = Restore(Stack(Ome(planes), [Shaken]));
        Assert.Equal("metadata_left_out", Assert.Single(result.Report.Notices).Code);
        Assert.DoesNotContain("openmicroscopy", Encoding.UTF8.GetString(result.Picture.Bytes));
    }

    [Fact]
    public void Options_that_a_later_page_is_too_small_for_are_refused_from_the_header()
    {
        var header = PictureHeader.Read(new MemoryStream(Stack("", [Shaken, Shaken, Shaken[..(Side * 40)]])));
        var settings = new JobSettings { Region = new Region(0, 0, 64, 64) };
        Scene.Refusal("invalid_region", () => Pipeline.Check(settings, header), "Page 3", "96 x 40");
        Scene.Refusal("mask_shape_mismatch", () => Pipeline.Check(new(), header, mask: new(50, 50, PictureFormat.Png)), "Page 3");
        Pipeline.Check(settings with { Format = PictureFormat.Png }, header);
    }

    [Fact]
    public void A_fine_mask_is_held_at_the_size_of_the_pages_and_still_keeps_what_is_black()
    {
        var mask = (NetVips.Image.Xyz(1000, 1000)[0] >= 500).PngsaveBuffer();
        var result = Pipeline.Run(new JobInput(Stack("", [Shaken, Shaken]), new()) { Kernel = Specimen.Kernel, Mask = mask });
        Assert.Equal((Side, Side), (result.Field!.Part!.Columns, result.Field.Part.Rows));

        var changed = Values(result, page: 1).Index().Where(sample => sample.Item != Shaken[sample.Index]).ToList();
        Assert.Equal(Side / 2, changed.Min(sample => sample.Index % Side));
    }

    [Fact]
    public void The_largest_field_that_can_be_written_is_read_back()
    {
        const int GridSide = 4096;
        var shares = new byte[Coverage.MostCells];
        new Random(1).NextBytes(shares);
        var part = new Coverage(new Region(0, 0, GridSide, GridSide), shares, GridSide);
        var read = KernelFile.Read(FieldJson.Write(new UniformBlur(Specimen.Kernel.Kernel).Within(part)));
        Assert.True(read.Field!.Part!.Shares.SequenceEqual(shares));
    }

    private static string Ome(string planes) => $"""
        <?xml version="1.0" encoding="UTF-8"?><OME xmlns="http://www.openmicroscopy.org/Schemas/OME/2016-06" UUID="urn:uuid:1">
        <Image ID="Image:0"><Pixels ID="Pixels:0" DimensionOrder="XYZCT" SizeC="1" SizeT="1" SizeX="96" SizeY="96" SizeZ="2" Type="uint16"
          PhysicalSizeX="0.25" PhysicalSizeXUnit="µm"><Channel ID="Channel:0:0" SamplesPerPixel="1"/>{planes}</Pixels></Image></OME>
        """;

    private static byte[] Stack(string description, ushort[][] pages, bool bigEndian = false)
    {
        TiffField[] described = [new(270, TiffField.Text, Encoding.UTF8.GetBytes($"{description}\0"))];
        return TiffWriter.File(
            [.. pages.Select((samples, i) => Page(samples, Side, i == 0 ? described : []) with { BigEndian = bigEndian })]);
    }
}
