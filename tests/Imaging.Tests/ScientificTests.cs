using System.IO.Compression;
using System.Numerics;
using System.Runtime.InteropServices;
using System.Text;
using Deblur.Imaging.Binary;
using Deblur.Imaging.Codecs;
using Deblur.Imaging.Formats;
using Deblur.Imaging.Libvips;
using Deblur.Imaging.Tiff;
using static Deblur.Imaging.Tests.Specimen;
using static Deblur.Imaging.Tiff.TiffTag;

namespace Deblur.Imaging.Tests;

/// <summary>Signed, long and floating samples, FITS, and stacks.</summary>
public class ScientificTests
{
    private const double Tolerance = 0.6;

    [Fact]
    public void A_tiff_of_any_sample_type_comes_back_in_that_type_and_scale()
    {
        Check<sbyte>(250, -125);
        Check<short>(4000, -1000);
        Check<short>(30_000, 0);
        Check<int>(1e6, -5e5);
        Check<uint>(1e6, 0);
        Check<uint>(4e9, 0);
        Check<long>(1e12, -1e11);
        Check<ulong>(4095, 0);
        Check<Half>(1, 0);
        Check<float>(1, -0.4);
        Check<float>(1e-9, 0);
        Check<float>(10, 1000);
        Check<double>(1, 0);
        Check<double>(1e200, -1e201);

        static void Check<T>(double scale, double offset)
            where T : unmanaged, INumber<T>
        {
            var file = Tiff<T>(Blurred, scale, offset);
            var result = Restore(file);
            Assert.Equal(TypeOf(file), TypeOf(result.Picture.Bytes));
            Assert.True(Gain(Values(result), scale, offset) > OrdinaryGain - Tolerance, $"{typeof(T)} times {scale} plus {offset}");
            Assert.Empty(result.Report.Warnings);
        }
    }

    [Fact]
    public void Libvips_reads_the_values_of_a_float_result()
    {
        var result = Scene.Open(Restore(Tiff<float>(Blurred, 1, -0.4)).Picture.Bytes).WriteToMemory<float>();
        Assert.Equal(OrdinaryGain, Gain(Array.ConvertAll(result, value => (double)value), 1, -0.4), Tolerance);
    }

    [Theory]
    [InlineData(5000)]
    [InlineData(-1e30)]
    [InlineData(double.NaN)]
    [InlineData(double.PositiveInfinity)]
    public void One_wild_float_stays_as_it_is_and_changes_nothing_else(double wild)
    {
        double[] values = [.. Blurred];
        values[40 * Side + 40] = wild;
        var result = Values(Restore(Tiff<double>(values)));
        Assert.Equal(wild, result[40 * Side + 40]);
        Assert.Equal(OrdinaryGain, Gain(result), 0.2);
    }

    [Fact]
    public void Another_format_gets_the_values_from_black_to_white_and_a_warning_that_gives_them()
    {
        var result = Restore(Tiff<int>(Blurred, 1e6, -5e5), format: PictureFormat.Png);
        Assert.InRange(Values(result).Max() - Values(result).Min(), 50_000, 65535);
        Assert.Contains("32-bit signed integers. Those from -5", Assert.Single(result.Report.Warnings));
    }

    [Theory]
    [InlineData(10)]
    [InlineData(12)]
    [InlineData(14)]
    public void Packed_samples_keep_their_values(int bits)
    {
        var values = As<ushort>(Blurred[..(5 * 7)], (1 << bits) - 1);
        var rows = values.Chunk(7).Select(row => string.Concat(row.Select(value => Convert.ToString(value, 2).PadLeft(bits, '0'))));
        byte[] packed = [.. rows.SelectMany(row => row.Chunk(8)).Select(digits => Convert.ToByte(new string(digits).PadRight(8, '0'), 2))];
        var file = TiffWriter.File([Page(values, 7, TiffField.Shorts(BitsPerSample, bits)) with { Pieces = [packed] }]);
        Assert.Equal(values, Scene.Open(Scene.Pass(file).Picture.Bytes).WriteToMemory<ushort>());
    }

    [Theory]
    [InlineData(1, false)]
    [InlineData(1, true)]
    [InlineData(2, true)]
    [InlineData(3, false)]
    public void Doubles_are_read_from_compressed_tiles_with_any_predictor(int predictor, bool bigEndian)
    {
        const int TileSide = 64;
        TiffField[] layout =
        [
            TiffField.Longs(TileWidth, TileSide), TiffField.Longs(TileHeight, TileSide), TiffField.Shorts(Compression, 8),
            TiffField.Shorts(Predictor, predictor),
        ];
        ReadOnlyMemory<byte>[] tiles = [Tile(0, 0), Tile(64, 0), Tile(0, 64), Tile(64, 64)];
        var page = Page(Blurred, Side, layout) with { Pieces = tiles, BigEndian = bigEndian };
        Assert.Equal(Blurred, Values(TiffWriter.File([page])));
        Scene.Refusal("damaged_picture", () => Values(TiffWriter.File([page with { Pieces = [.. tiles[..3], tiles[3][..500]] }])));

        ReadOnlyMemory<byte> Tile(int left, int top)
        {
            using var tile = new MemoryStream();
            using (var deflate = new ZLibStream(tile, CompressionLevel.Fastest))
            {
                for (var y = top; y < top + TileSide; y++)
                {
                    deflate.Write(Row([.. Enumerable.Range(left, TileSide).Select(x => Blurred.ElementAtOrDefault(y * Side + x))]));
                }
            }

            return tile.ToArray();
        }

        byte[] Row(double[] values)
        {
            var words = Array.ConvertAll(values, BitConverter.DoubleToInt64Bits);
            var bytes = words.Select((word, x) => BitConverter.GetBytes(predictor == 2 && x > 0 ? word - words[x - 1] : word)).ToList();
            byte[] planes = [.. Enumerable.Range(0, 8).SelectMany(place => bytes.Select(word => word[7 - place]))];
            return predictor == 3
                ? [.. planes.Select((value, i) => (byte)(value - planes.ElementAtOrDefault(i - 1)))]
                : [.. bytes.SelectMany(word => bigEndian ? Enumerable.Reverse(word) : word)];
        }
    }

    [Fact]
    public void Fits_of_any_type_is_read_upright_in_its_true_values()
    {
        Check(FitsFile(As<float>(Blurred), -32), 1, 0, "32-bit floats");
        Check(FitsFile(As<double>(Blurred, 1, -3), -64), 1, -3, "64-bit floats");
        Check(FitsFile(As<short>(Blurred, 4095, -32768), 16, "BZERO   = 32768"), 4095, 0, "16-bit integers");
        string[] scaled = ["BSCALE  = 5.0D-1 / half", "BZERO   = 7", "BLANK   = -1"];
        Check(FitsFile(As<short>(Blurred, 20_000), 16, scaled), 10_000, 7, "32-bit floats");
        Check(FitsFile(As<long>(Blurred, 1e9), 64, "NAXIS3  = 1"), 1e9, 0, "64-bit signed integers");
        var empty = Unit("SIMPLE  = T", "BITPIX  = 8", "NAXIS   = 0");
        Check([.. empty, .. FitsFile(As<int>(Blurred, 1e6), 32, "XTENSION= 'IMAGE '")], 1e6, 0, "32-bit signed integers");

        static void Check(byte[] file, double scale, double offset, string type)
        {
            var result = Restore(file);
            Assert.Equal(type, $"{TypeOf(result.Picture.Bytes)}");
            Assert.Equal(OrdinaryGain, Gain(Values(result), scale, offset), Tolerance);
        }
    }

    [Fact]
    public void Fits_that_is_a_cube_or_is_cut_or_huge_is_refused()
    {
        var file = FitsFile(As<float>(Blurred), -32);
        Scene.Refusal("unsupported_format", () => Restore(FitsFile(As<float>(Blurred), -32, "NAXIS3  = 5")), "cube of 96 x 96 x 5");
        Scene.Refusal("damaged_picture", () => Restore(file[..^3000]), "FITS");
        Scene.Refusal("too_many_pixels", () => Restore(FitsFile(As<float>(Blurred), -32, "NAXIS1  = 2000000000")));
    }

    [Fact]
    public void Every_page_of_a_stack_is_restored_in_its_own_type_and_range_and_a_thumbnail_is_no_page()
    {
        var thumbnail = Page(new byte[16], 4, TiffField.Longs(SubfileType, 1));
        var result = Restore(
            TiffWriter.File([Page(As<ushort>(Blurred, 65535)), thumbnail, Page(As<ushort>(Blurred, 1023)), Page(Blurred)]));
        Assert.Equal(3, Scene.Open(result.Picture.Bytes).Integer("n-pages", 1));
        Assert.All(new[] { 65535, 1023, 1 }.Index(), page => Assert.Equal(OrdinaryGain, Gain(Values(result, page.Index), page.Item), 0.3));
        Assert.Empty(result.Report.Warnings);
    }

    [Fact]
    public void The_pixel_limit_counts_every_page_that_the_result_will_have()
    {
        var job = new JobInput(TiffWriter.File([Page(Blurred), Page(Blurred)]), new()) { Kernel = Specimen.Kernel, MaxPixels = 10_000 };
        Scene.Refusal("too_many_pixels", () => Pipeline.Run(job), "2 pages", "18432");
        var first = Pipeline.Run(job with { Settings = new() { Format = PictureFormat.Png } });
        Assert.Contains(first.Report.Warnings, warning => warning.Contains("Only the first"));
    }

    [Fact]
    public void A_stacks_header_has_its_largest_page_and_the_samples_of_all()
    {
        var header = PictureHeader.Read(new MemoryStream(TiffWriter.File([Page(new byte[4], 2), Page(Blurred)])));
        Assert.Equal(new StackSize(Side * Side, 4 + sizeof(double) * Side * Side), header.Stack);
    }

    [Fact]
    public void What_is_wrong_with_a_later_page_names_it()
    {
        var stack = TiffWriter.File([Page(Blurred), Page(new byte[4], 2)]);
        Scene.Refusal("kernel_too_large", () => Restore(stack), "Page 2");
        Assert.Contains("after page 1", Assert.Single(Restore(stack[..^60]).Report.Warnings));
    }

    private static SampleType TypeOf(byte[] tiff) => TiffDirectory.TryRead(new ByteSource(tiff))!.Samples;

    internal static byte[] Unit(params string[] cards) =>
        Encoding.ASCII.GetBytes(string.Concat(cards.Append("END").Select(card => card.PadRight(80))).PadRight(2880));

    internal static byte[] FitsFile<T>(T[] samples, int bits, params string[] more)
        where T : unmanaged
    {
        var axes = more.Any(card => card.StartsWith("NAXIS3", StringComparison.Ordinal)) ? 3 : 2;
        T[] fromBottom = [.. samples.Chunk(Side).Reverse().SelectMany(row => row)];
        return
        [
            .. Unit(["SIMPLE  = T", .. more, $"BITPIX  = {bits}", $"NAXIS   = {axes}", $"NAXIS1  = {Side}", $"NAXIS2  = {Side}"]),
            .. MemoryMarshal.AsBytes(fromBottom.AsSpan()).ToArray().Chunk(Math.Abs(bits) / 8).SelectMany(Enumerable.Reverse),
        ];
    }
}
