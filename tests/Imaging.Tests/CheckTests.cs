using System.Text.Json;
using Deblur.Imaging.Codecs;
using Deblur.Imaging.Formats;
using Deblur.Imaging.Tiff;
using NetVips;

namespace Deblur.Imaging.Tests;

public class CheckTests
{
    private static readonly Image Sharp = Discs.Draw(256, 160), Blurred = Sharp.Gaussblur(4, minAmpl: 0.01);

    [Fact]
    public void The_map_is_of_the_upright_picture_and_its_grey_levels_are_its_numbers()
    {
        var leftBlurred = Sharp.Insert(Blurred.Crop(0, 0, 128, 160), 0, 0);
        var stored = leftBlurred.Rot270().Mutate(image => image.Set(GValue.GIntType, "orientation", 6));
        var report = FileDeblurrer.Check(stored.PngsaveBuffer());
        Assert.Equal(BlurVerdict.PartlyBlurred, report.Check.Verdict);

        var numbers = JsonSerializer.Deserialize<MapNumbers>(JsonSerializer.Serialize(MapFile.Numbers(report.Check.Map)))!;
        var middle = numbers.Sizes[numbers.Height / 2];
        Assert.InRange(middle[numbers.Width / 4], 8, 32);
        Assert.Equal(0, middle[numbers.Width * 3 / 4]);

        using var png = new MemoryStream();
        report.SaveMap(png);
        var map = Scene.Open(png.ToArray());
        Assert.Equal((numbers.Width, numbers.Height, 1), (map.Width, map.Height, map.Bands));
        Assert.All(
            numbers.Sizes.SelectMany(row => row).Zip(map.WriteToMemory<byte>()),
            cell => Assert.Equal(1, Math.Pow(2, cell.Second / 32.0) / (1 + cell.First), 0.02));
    }

    [Fact]
    public void A_check_has_no_outcome_and_is_what_an_auto_job_reports()
    {
        var job = new JobInput(Blurred.PngsaveBuffer(), new() { Task = JobTask.Check });
        var report = Pipeline.RunCheck(job).Report;
        Assert.Equal((null, BlurVerdict.Blurred), (report.Outcome, report.Check!.Verdict));
        var ofSharp = Pipeline.RunCheck(job with { Image = Sharp.PngsaveBuffer() }).Report;
        Assert.InRange(report.Metrics.SharpnessBefore, 0.01, ofSharp.Metrics.SharpnessBefore / 2);
        Assert.Equal(report.Check, JsonSerializer.Deserialize<JobReport>(JsonSerializer.Serialize(report))!.Check);
        Assert.Equal(JobTask.Check, JsonSerializer.Deserialize<JobSettings>(JsonSerializer.Serialize(job.Settings))!.Task);

        job = job with { Settings = new() { Finish = Finish.Plain }, Kernel = KernelFile.Read([.. "1"u8]) };
        Assert.Equal(report.Check, Pipeline.Run(job).Report.Check);
        Assert.Null(Pipeline.Run(job with { Settings = new() { Method = "spectral" } }).Map);
    }

    // They are shrunk by 3 and by 4, which the decoder does in different ways.
    [Theory]
    [InlineData(3002, 2005, 6)]
    [InlineData(4501, 3003, 1)]
    public void A_large_jpeg_is_checked_without_its_full_size_and_gets_the_same_answer(int width, int height, int orientation)
    {
        var file = Sharp.Gaussblur(1.5).Resize(6).Gravity(Enums.CompassDirection.Centre, width, height, Enums.Extend.Mirror)
            .Mutate(image => image.Set(GValue.GIntType, "orientation", orientation))
            .JpegsaveBuffer(q: 90);
        var job = new JobInput(file, new() { Task = JobTask.Check }) { Cores = new CoreBudget(1), WithPreviews = true };
        var quick = Pipeline.RunCheck(job);
        var whole = Deblurrer.Check(PictureDecoder.Decode(PictureFile.Open(file, long.MaxValue), RunContext.Alone, default).Picture);

        Assert.Equal((BlurVerdict.Blurred, whole.Map.Width, whole.Map.Height), (quick.Check.Verdict, quick.Map.Width, quick.Map.Height));
        Assert.Equal(whole.Size, quick.Check.Size, 0.1 * whole.Size);
        Assert.InRange(Scene.Open(quick.OriginalPreviews!.Preview!.Bytes).Width, 600, 1200);
        Scene.Refusal("damaged_picture", () => Pipeline.RunCheck(job with { Image = file[..^20_000] }));
    }

    [Theory]
    [InlineData(1, 1)]
    [InlineData(3, 500)]
    [InlineData(500, 3)]
    public void A_picture_of_any_shape_gets_an_answer_and_its_previews(int width, int height)
    {
        Previews? early = null;
        var job = new JobInput(Image.Black(width, height).TiffsaveBuffer(), new() { Task = JobTask.Check });
        var report = Pipeline.RunCheck(job with { WithPreviews = true, OnDecoded = previews => early = previews }).Report;
        Assert.InRange(report.Check!.Blurred, 0, 1);
        Assert.Equal(PictureFormat.Jpeg, early!.Preview!.Format);
        Assert.Contains("\"Noise\":0,", JsonSerializer.Serialize(report));
    }

    [Fact]
    public void Of_a_stack_only_the_first_page_is_checked_and_counted_against_the_limit()
    {
        var stack = TiffWriter.File([Specimen.Page(Specimen.Blurred), Specimen.Page(Specimen.Sharp)]);
        var report = FileDeblurrer.Check(stack, new() { MaxPixels = Specimen.Sharp.Length });
        Assert.Equal("The file has 2 frames or pages. Only the first was checked.", Assert.Single(report.Notices).Message);
    }
}
