using System.Text;
using Deblur.Imaging.Codecs;
using Deblur.Imaging.Formats;
using Deblur.Imaging.Metadata;
using Deblur.Imaging.Options;
using Deblur.Imaging.Tiff;

namespace Deblur.Imaging.Tests;

/// <summary>Whatever is done to a file or a field, it ends in a result or in a named error, soon and in little memory.</summary>
public class PropertyTests
{
    private const long MaxPixels = 250_000;
    private const long MostBytesAllocated = 64 << 20;
    private static readonly TimeSpan Deadline = TimeSpan.FromSeconds(20);
    private static readonly int Trials = int.TryParse(Environment.GetEnvironmentVariable("DEBLUR_TRIALS"), out var trials) ? trials : 40;

    [Theory]
    [MemberData(nameof(Scene.Names), MemberType = typeof(Scene))]
    public async Task Cut_and_changed_pictures(string name)
    {
        var (original, random) = (Scene.File(name), new Random(name.Sum(letter => letter)));
        for (var trial = 0; trial < Trials; trial++)
        {
            var file = trial % 4 == 0 ? original[..random.Next(original.Length)] : Change(original, random);
            var format = (PictureFormat)random.Next(4);
            await EndsWell($"{name}, trial {trial}", () =>
            {
                var header = PictureHeader.Read(new MemoryStream(file), MaxPixels);
                var output = Scene.Pass(file, format);
                var result = Scene.Open(output.Picture.Bytes);
                Assert.Equal((header.Width, header.Height), (result.Width, result.Height));
                Assert.NotEmpty(output.OriginalPreviews!.Preview?.Bytes ?? file);
            });
        }
    }

    [Theory]
    [InlineData("credited")]
    [InlineData("restarts")]
    [InlineData("stack")]
    [InlineData("fits")]
    [InlineData("dng")]
    public async Task Changed_metadata_and_rarer_formats(string kind)
    {
        var small = Scene.Noise(24, 16, 3);
        var original = kind switch
        {
            "credited" => AnnotationTests.Credited,
            "restarts" => small.JpegsaveBuffer(interlace: true, restartInterval: 1)[..^2],
            "stack" => TiffWriter.File([Specimen.Page(new double[6], 3), Specimen.Page(new short[] { -1, 2, 3, 4 }, 2)]),
            "fits" => ScientificTests.FitsFile(new short[2 * Specimen.Side], 16, "NAXIS2  = 2", "BLANK   = 1"),
            _ => RawTests.Dng(Scene.Plain()),
        };
        var random = new Random(1);
        for (var trial = 0; trial < Trials; trial++)
        {
            var job = new JobInput([.. Change(original[..Math.Min(1200, original.Length)], random), .. original.Skip(1200)], new())
            {
                Settings = new JobSettings { Format = (PictureFormat)random.Next(4), Metadata = (MetadataRule)random.Next(2) },
                Kernel = kind is "credited" or "dng" ? KernelFile.Read([.. "1"u8]) : null,
                MaxPixels = MaxPixels,
            };
            await EndsWell($"{kind}, trial {trial}", () => Assert.NotNull(Signatures.Identify(Pipeline.Run(job).Picture.Bytes)));
        }
    }

    [Fact]
    public async Task Random_kernel_files()
    {
        string[] pieces =
            ["0", "1", "2", "0.5", "1e9", "-", ",", ",", ";", "\t", " ", "\n", "\n", "\r", "\"", "#", "a", "NaN", "\uFEFF", "."];
        var random = new Random(1);
        for (var trial = 0; trial < 100 * Trials; trial++)
        {
            var text = string.Concat(random.GetItems(pieces, random.Next(16)));
            await EndsWell(
                text, () => Assert.Equal(1, KernelFile.Read(Encoding.UTF8.GetBytes(text)).Kernel.Weights.ToArray().Sum(), 1e-4));
        }
    }

    [Fact]
    public async Task Random_fields()
    {
        string[] pieces =
            ["1", "9999999999", "-", ".", ",", "e", " ", "{", "}", "\"a\"", "\"\\ud800\"", "\ud800", ":", "[", "null", "png", "\0"];
        var random = new Random(1);
        for (var trial = 0; trial < 100 * Trials; trial++)
        {
            var (name, text) = (JobOptions.All[trial % JobOptions.All.Count].Name, string.Concat(random.GetItems(pieces, random.Next(7))));
            await EndsWell($"{name}={text}", () => Assert.InRange(JobOptions.Parse([new(name, text)]).Smoothing, 0.01, 100));
        }
    }

    private static byte[] Change(byte[] original, Random random)
    {
        byte[] file = [.. original];
        for (var changes = random.Next(1, 4); changes > 0; changes--)
        {
            file[random.Next(file.Length)] = random.GetItems<byte>([0, 1, 0x7F, 0xFF, (byte)random.Next(256)], 1)[0];
        }

        return file;
    }

    private static Task EndsWell(string input, Action work) => Task.Run(() =>
    {
        var before = GC.GetAllocatedBytesForCurrentThread();
        var fault = Record.Exception(work);
        Assert.True(fault is null || (fault is DeblurException named && ErrorCodes.Meanings.ContainsKey(named.Code)), $"{input}: {fault}");
        Assert.InRange(GC.GetAllocatedBytesForCurrentThread() - before, 0, MostBytesAllocated);
    }).WaitAsync(Deadline);
}
