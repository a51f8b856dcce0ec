using Deblur.Imaging.Binary;
using Deblur.Imaging.Jpeg;
using NetVips;

namespace Deblur.Imaging.Tests;

/// <summary>A JPEG that has all its pixels is read, and one that lacks some is not, whatever else the process is decoding.</summary>
public class JpegFaultTests
{
    private static readonly Image Photo = Scene.Noise(25, 19, 3).Resize(5).CopyMemory();

    public static TheoryData<string> Kinds =>
    [
        ".jpg", ".jpg[Q=95,optimize-coding]", ".jpg[interlace]", ".jpg[restart-interval=3]", ".jpg[Q=95,interlace,restart-interval=5]",
    ];

    [Theory]
    [MemberData(nameof(Kinds))]
    public void A_missing_end_marker_changes_nothing(string saveAs)
    {
        var jpeg = Photo.WriteToBuffer(saveAs);
        Assert.All([jpeg[..^2], jpeg[..^1], [.. jpeg[..^2], .. new byte[300]]], file => AssertSame(jpeg, file));
    }

    [Theory]
    [InlineData(".jpg[restart-interval=3]", new byte[] { 0 })]
    [InlineData(".jpg[restart-interval=1,Q=95]", new byte[] { 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0 })]
    [InlineData(".jpg[restart-interval=3]", new byte[] { 0x12, 0xA7, 0x3C })]
    [InlineData(".jpg[interlace,restart-interval=5]", new byte[] { 0x55, 0x01 })]
    public void Padding_before_every_restart_marker_changes_nothing(string saveAs, byte[] padding)
    {
        var jpeg = Photo.WriteToBuffer(saveAs);
        var scan = JpegSegment.Header(new ByteSource(jpeg)).Last().At;
        bool IsRestart(int at) => at > scan && jpeg[at] == 0xFF && jpeg[at + 1] is >= 0xD0 and <= 0xD7;
        byte[] padded = [.. jpeg.SelectMany((value, at) => IsRestart(at) ? [.. padding, value] : new[] { value })];
        Assert.InRange(padded.Length, jpeg.Length + 10, int.MaxValue);
        AssertSame(jpeg, padded);
    }

    [Theory]
    [MemberData(nameof(Kinds))]
    public void A_cut_is_refused_wherever_it_falls_and_however_it_is_closed(string saveAs)
    {
        var jpeg = Photo.WriteToBuffer(saveAs);
        var scans = JpegSegment.All(jpeg).Where(segment => segment.Marker == JpegSegment.StartOfScan).ToList();
        Assert.All([.. scans[..^1].Select(scan => scan.End), jpeg.Length - 8], length => Refused(jpeg[..length]));
        Assert.All(scans.Select(scan => (scan.At + scan.Length + scan.End) / 2), length => Refused([.. jpeg[..length], 0xFF, 0xD9]));
        Refused([.. jpeg[..(jpeg.Length / 2)], .. new byte[2 * jpeg.Length]]);
    }

    [Fact]
    public void A_lost_restart_interval_is_refused()
    {
        var jpeg = Photo.JpegsaveBuffer(restartInterval: 3);
        int Restart(byte marker) => jpeg.AsSpan().LastIndexOf([(byte)0xFF, marker]);
        Refused([.. jpeg[..Restart(0xD1)], .. jpeg[Restart(0xD2)..]]);
    }

    [Fact]
    public void One_files_harmless_warning_never_excuses_anothers_damage()
    {
        var jpeg = Photo.JpegsaveBuffer();
        var odd = Scene.WithSegment(jpeg, JpegSegment.App0, [.. "JFIF\0"u8, 2, 1, 0, 0, 1, 0, 1, 0, 0]);
        byte[] cut = [.. jpeg[..(jpeg.Length / 2)], 0xFF, 0xD9];
        var tiff = Photo.TiffsaveBuffer(compression: Enums.ForeignTiffCompression.Jpeg);
        byte[] oddTiff = OutOfOrder(tiff), holed = [.. tiff];
        holed[tiff.Length / 4] = 0xFF;
        holed[tiff.Length / 4 + 1] = 0xD9;
        (byte[] File, bool IsWhole)[] files =
        [
            (odd, true), (cut, false), (oddTiff, true), (holed, false), (OutOfOrder(Photo.TiffsaveBuffer()), true),
            ([.. odd[..(odd.Length / 2)], 0xFF, 0xD9], false), (OutOfOrder(holed), false), (jpeg[..^100], false),
        ];
        foreach (var threads in new[] { 1, 3 })
        {
            Parallel.For(0, 6 * files.Length, new ParallelOptions { MaxDegreeOfParallelism = threads }, turn =>
            {
                var (file, isWhole) = files[turn % files.Length];
                Assert.Equal((turn, isWhole), (turn, Record.Exception(() => Specimen.Values(file)) is null));
            });
        }
    }

    private static byte[] OutOfOrder(byte[] tiff)
    {
        var first = BitConverter.ToInt32(tiff, 4) + 2;
        return [.. tiff[..first], .. tiff[(first + 12)..(first + 24)], .. tiff[first..(first + 12)], .. tiff[(first + 24)..]];
    }

    private static void Refused(byte[] file) => Scene.Refusal("damaged_picture", () => Specimen.Values(file));

    private static void AssertSame(byte[] whole, byte[] faulty) =>
        Assert.True(Specimen.Values(whole).SequenceEqual(Specimen.Values(faulty)));
}
