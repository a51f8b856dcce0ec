using Deblur.Imaging.Codecs;
using Deblur.Imaging.Formats;
using Deblur.Mapping;
using Deblur.Numerics;
using Deblur.Pixels;
using Deblur.Survey;

namespace Deblur.Imaging;

/// <summary>Measures the blur of a job's first page, and makes no picture.</summary>
internal static class CheckTask
{
    // The map is read from a small copy, so a large JPEG is decoded straight to that. Any smaller one would make too small a preview.
    private const int LeastShrink = 3;

    /// <summary>The factor along each side by which the picture is smaller when it has been decoded.</summary>
    public static int ShrinkFor(PictureHeader header) =>
        header.Format == PictureFormat.Jpeg
        && MapReader.ShrinkFor(new Region(0, 0, header.Width, header.Height)) is >= LeastShrink and var factor
            ? factor
            : 1;

    public static CheckOutput Run(OpenedJob job, RunContext run, CancellationToken cancellation)
    {
        var frame = new Region(0, 0, job.File.Header.Width, job.File.Header.Height);
        var shrink = ShrinkFor(job.File.Header);
        var input = PictureDecoder.DecodeShrunk(job.File, shrink, run, cancellation);
        var (previews, check) = run.Both(
            () => job.Input.WithPreviews ? job.ShowOriginal(input, cancellation) : null,
            () => Deblurrer.Check(input.Picture, shrink, frame, run.Part(0, 1, "estimating")));
        var quality = Measure(input.Picture, check.Map);
        Notice[] notices = [.. PageReport.LeftOut(job.File, 1).Select(FirstOnly), .. input.Notices.Where(IsOfInput)];
        var report = new JobReport(null, null, null, null, JobMetrics.From(quality, job.Elapsed), [.. notices.Select(one => one.Message)])
        {
            Notices = notices,
            Check = CheckSummary.Of(check),
        };
        return new CheckOutput(report, check) { OriginalPreviews = previews };

        Notice FirstOnly(Notice notice) => notice.Code == FileNotices.PagesLeftOut.Code
            ? new Notice(notice.Code, $"The file has {job.File.Header.Pages} frames or pages. Only the first was checked.", [])
            : notice;
    }

    // The decoder's other notices are about what a result would lack.
    private static bool IsOfInput(Notice notice) => notice.Code == FileNotices.RawCameraUnknown.Code;

    // A survey of the whole picture would take as long as the check. The map already says where there is most to see.
    private static QualityMetrics Measure(Picture picture, BlurMap map)
    {
        var (width, height) = (Math.Min(picture.Width, PictureSurvey.SampleSide), Math.Min(picture.Height, PictureSurvey.SampleSide));
        using var detail = Plane.From(map.Width, map.Height, (x, y) => map.Detail[y * map.Width + x]);
        using var around = detail.BoxMean(Math.Max(1, width * map.Width / picture.Width / 2));
        var (row, column) = Math.DivRem(around.Values.IndexOf(around.Max()), map.Width);
        var left = Math.Clamp((int)((column + 0.5) * picture.Width / map.Width) - width / 2, 0, picture.Width - width);
        var top = Math.Clamp((int)((row + 0.5) * picture.Height / map.Height) - height / 2, 0, picture.Height - height);
        using var sample = picture.Brightness(new Region(left, top, width, height));
        var sharpness = Sharpness.Of(sample);
        return new QualityMetrics { Noise = NoiseLevel.Of(sample), SharpnessBefore = sharpness, SharpnessAfter = sharpness };
    }
}
