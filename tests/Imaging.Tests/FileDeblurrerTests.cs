using System.IO.Compression;
using Deblur.Imaging.Formats;
using Deblur.Imaging.Options;

namespace Deblur.Imaging.Tests;

public sealed class FileDeblurrerTests : IDisposable
{
    private static readonly byte[] Photo = Scene.File("orientation-6.jpg");
    private static readonly DeblurFileOptions Known = new() { Kernel = "0,1,0\n0,4,1\n0,0,0"u8.ToArray() };

    private readonly string _folder = Directory.CreateTempSubdirectory("deblur-library-").FullName;

    public void Dispose() => Directory.Delete(_folder, recursive: true);

    [Fact]
    public void A_path_and_a_stream_that_cannot_seek_give_the_same_upright_file()
    {
        var path = Path.Combine(_folder, "new", "sharp.png");
        var report = FileDeblurrer.Deblur(Path.Combine(Scene.Folder, "orientation-6.jpg"), path, Known);
        Assert.Equal((Outcome.Deblurred, PictureFormat.Png, Finish.Learned), (report.Outcome, report.Format, report.Finish));
        Scene.AssertShown(File.ReadAllBytes(path));

        using var output = new MemoryStream();
        FileDeblurrer.Deblur(OneWay(Photo), output, Known with { Format = PictureFormat.Png });
        Assert.Equal(File.ReadAllBytes(path), output.ToArray());
    }

    [Fact]
    public void A_saved_field_reproduces_its_result_and_options_with_a_stream_serve_twice()
    {
        using MemoryStream first = new(), field = new();
        FileDeblurrer.Deblur(Photo, first, Known).SaveField(field);
        var options = new DeblurFileOptions { Kernel = OneWay(field.ToArray()) };
        Assert.All([new MemoryStream(), new MemoryStream()], again =>
        {
            FileDeblurrer.Deblur(Photo, again, options);
            Assert.Equal(first.ToArray(), again.ToArray());
        });
    }

    [Fact]
    public void Every_option_of_the_command_line_is_a_property() => Assert.All(
        JobOptions.All.Where(option => option.Flag is not null),
        option => Assert.NotNull(typeof(DeblurFileOptions).GetProperty(char.ToUpperInvariant(option.Name[0]) + option.Name[1..])));

    [Fact]
    public void A_refusal_or_a_cancellation_leaves_what_was_there()
    {
        var path = Path.Combine(_folder, "sharp.jpg");
        File.WriteAllBytes(path, [1]);
        Refused("too_many_pixels", Photo, Known with { MaxPixels = 100 });
        Refused("file_too_large", OneWay(Photo), Known with { MaxBytes = 100 });
        Refused("damaged_picture", Photo[..^40], Known);
        Refused("invalid_value", Photo, Known with { Format = PictureFormat.Png });
        Refused("invalid_value", Photo, Known with { Quality = 0 });
        Scene.Refusal("invalid_value", () => FileDeblurrer.Deblur(Photo, Path.Combine(_folder, "sharp.avif")), "AVIF is not written");
        Assert.Throws<FileNotFoundException>(() => FileDeblurrer.Deblur(Path.Combine(_folder, "absent.jpg"), path));

        using var stop = new CancellationTokenSource();
        Assert.Throws<OperationCanceledException>(() => FileDeblurrer.Deblur(Photo, path, Known, new Stopper(stop), stop.Token));
        Assert.Equal([path], Directory.GetFiles(_folder));
        Assert.Equal([1], File.ReadAllBytes(path));

        void Refused(string code, FileSource input, DeblurFileOptions options) =>
            Assert.Equal(code, Assert.Throws<DeblurException>(() => FileDeblurrer.Deblur(input, path, options)).Code);
    }

    private static GZipStream OneWay(byte[] bytes)
    {
        using var packed = new MemoryStream();
        using (var packer = new GZipStream(packed, CompressionLevel.Fastest))
        {
            packer.Write(bytes);
        }

        return new GZipStream(new MemoryStream(packed.ToArray()), CompressionMode.Decompress);
    }

    private sealed class Stopper(CancellationTokenSource stop) : IProgress<DeblurProgress>
    {
        public void Report(DeblurProgress value) => stop.Cancel();
    }
}
