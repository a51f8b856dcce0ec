using Deblur.Imaging.Binary;
using Deblur.Imaging.Formats;
using Deblur.Imaging.Jpeg;
using Deblur.Imaging.Libvips;
using Deblur.Imaging.Tiff;
using NetVips;

namespace Deblur.Imaging.Tests;

/// <summary>Four coloured quarters, which show any turn, flip or change of colour.</summary>
internal static class Scene
{
    public const int Width = 64;
    public const int Height = 48;

    private static readonly int[][] Quarters = [[200, 40, 40], [40, 180, 60], [50, 60, 210], [128, 128, 128]];

    public static string Folder { get; } = Path.Combine(AppContext.BaseDirectory, "Files");

    public static TheoryData<string> Names => [.. Directory.GetFiles(Folder).Select(path => Path.GetFileName(path)).Order()];

    public static byte[] File(string name) => System.IO.File.ReadAllBytes(Path.Combine(Folder, name));

    /// <summary>Runs a job with a kernel of a single 1, which leaves the pixels as they are.</summary>
    public static JobOutput Pass(byte[] file, PictureFormat? format = null, bool previews = true) => Pipeline.Run(
        new JobInput(file, new JobSettings { Format = format }) { Kernel = KernelFile.Read("1"u8.ToArray()), WithPreviews = previews });

    /// <summary>The first page of a TIFF, with more fields.</summary>
    public static byte[] WithFields(byte[] tiff, params TiffField[] fields) => TiffWriter.File([Page(tiff, fields)]);

    public static TiffPage Page(byte[] tiff, params TiffField[] fields)
    {
        var page = TiffPage.From(tiff, TiffDirectory.TryRead(new ByteSource(tiff))!)!;
        return page with { Fields = [.. fields.UnionBy(page.Fields, field => field.Tag)] };
    }

    /// <summary>A JPEG with one more segment at its start.</summary>
    public static byte[] WithSegment(byte[] jpeg, byte marker, params byte[] parameters) =>
        [.. jpeg[..2], .. JpegSegment.Write(marker, parameters), .. jpeg[2..]];

    /// <summary>What a browser is given for the original.</summary>
    public static byte[] PreviewOf(byte[] file) => Pass(file).OriginalPreviews!.Preview?.Bytes ?? file;

    /// <summary>Decodes with libvips alone: nothing is turned, and no profile is applied.</summary>
    public static Image Open(byte[] file)
    {
        Vips.Start();
        using var source = Source.NewFromMemory(file);
        return Image.NewFromSource(source);
    }

    public static Image Plain() => Open(File("plain.png"));

    public static void AssertShown(byte[] file, int tolerance = 6)
    {
        var image = Open(file);
        Assert.Equal((Width, Height), (image.Width, image.Height));
        Assert.Equal(1, image.Integer("orientation", 1));

        // libvips takes floats for linear light, and they are stored values from 0 to 1.
        image = image.Format == Enums.BandFormat.Float ? (image * 255).Cast(Enums.BandFormat.Uchar).Labelled() : image;
        image = image.Icc() is null ? image.Colourspace(Enums.Interpretation.Srgb) : image.IccTransform("srgb", embedded: true, depth: 8);
        foreach (var (i, expected) in Quarters.Index())
        {
            var pixel = image.Getpoint(Width / 4 + i % 2 * Width / 2, Height / 4 + i / 2 * Height / 2);
            Assert.True(
                expected.Zip(pixel).All(pair => Math.Abs(pair.First - pair.Second) <= tolerance),
                $"Quarter {i} is {string.Join(',', pixel)}, not {string.Join(',', expected)}.");
        }
    }

    public static Image Noise(int width, int height, int bands, bool deep = false)
    {
        Vips.Start();
        var bytes = new byte[width * height * bands * (deep ? 2 : 1)];
        new Random(width).NextBytes(bytes);
        var format = deep ? Enums.BandFormat.Ushort : Enums.BandFormat.Uchar;
        return Image.NewFromMemoryCopy<byte>(bytes, width, height, bands, format).Labelled();
    }

    public static DeblurException Refusal(string code, Action action, params string[] words)
    {
        var fault = Assert.Throws<DeblurException>(action);
        Assert.Equal(code, fault.Code);
        Assert.Contains(code, ErrorCodes.Meanings.Keys);
        Assert.All(words, word => Assert.Contains(word, fault.Message));
        return fault;
    }
}
