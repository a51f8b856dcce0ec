using System.Text.Json;
using Deblur.Imaging.Formats;
using Deblur.Imaging.Options;

namespace Deblur.Imaging.Tests;

public class NoticeTests
{
    [Fact]
    public void Codes_are_distinct_and_name_only_options_that_exist()
    {
        Assert.Distinct(NoticeCatalogue.All.Select(kind => kind.Code));
        Assert.All(NoticeCatalogue.All, kind => Assert.Matches("^[a-z]+(_[a-z]+)*$", kind.Code));
        Assert.All(NoticeCatalogue.All.SelectMany(kind => kind.Try), name => Assert.Equal(name, JobOptions.Find(name).Name));
    }

    [Fact]
    public void Notices_and_warnings_are_the_same_and_a_report_stored_without_codes_gets_them_back()
    {
        var job = new JobInput(Scene.Noise(40, 40, 4).PngsaveBuffer(), new JobSettings { Format = PictureFormat.Jpeg })
        {
            Kernel = KernelFile.Read("1,-0.001"u8.ToArray()),
        };
        var report = Pipeline.Run(job).Report;
        Assert.Equal(
            ["kernel_negatives_clipped", "kernel_has_no_middle", "probably_worse", "alpha_flattened"],
            report.Notices.Select(notice => notice.Code));
        Assert.Equal(report.Warnings, report.Notices.Select(notice => notice.Message));

        var stored = JsonSerializer.SerializeToNode(report)!.AsObject();
        Assert.Equal(report.Notices, stored.Deserialize<JobReport>()!.Notices);
        Assert.True(stored.Remove(nameof(JobReport.Notices)));
        Assert.Equal(report.Notices, stored.Deserialize<JobReport>()!.Notices);
    }

    [Theory]
    [InlineData("The picture is already sharp. It is unchanged. Use 'always' to restore with the best guess.", "already_sharp")]
    [InlineData("The picture is already sharp. It was restored with the best guess all the same.", "best_guess")]
    [InlineData("No one blur explains it. It was restored with the best guess all the same, and is probably no better.", "probably_worse")]
    [InlineData("Pages 2, 3: No one blur explains the picture well enough to be removed safely. It is unchanged.", "blur_not_found")]
    [InlineData("A part of the picture is in focus, so the softness of the rest is probably meant.", "already_sharp")]
    [InlineData("No blur can be measured in a picture under 32 pixels a side, so it is unchanged.", "too_small")]
    [InlineData("The samples have more than 16 bits. Those from 0 to 1 were scaled to 16 bits.", "samples_rescaled")]
    [InlineData("The file has 3 frames or pages. Only the first was used.", "pages_left_out")]
    [InlineData("Anything else.", "other")]
    public void A_stored_warning_gets_the_code_that_it_would_have_today(string warning, string code) =>
        Assert.Equal((code, warning), (NoticeCatalogue.ForStored(warning).Code, NoticeCatalogue.ForStored(warning).Message));
}
