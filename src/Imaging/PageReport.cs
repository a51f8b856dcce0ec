using Deblur.Imaging.Codecs;
using Deblur.Imaging.Formats;

namespace Deblur.Imaging;

/// <summary>What was found on one page. It holds no pixels, so a stack has one page in memory at a time.</summary>
/// <param name="result">What was done with the page.</param>
/// <param name="mayBeReported">Otherwise its field and its map are let go, since a field can hold a grid as large as the mask.</param>
/// <param name="notices">All that concern the page.</param>
internal sealed class PageReport(DeblurResult result, bool mayBeReported, IReadOnlyList<Notice> notices)
{
    // A notice names no more pages than this.
    private const int MostNamed = 12;

    private readonly (Outcome Outcome, double Confidence, Light Light) _verdict = (result.Outcome, result.Confidence, result.Light);
    private readonly BlurField? _field = mayBeReported ? result.Field : null;
    private readonly BlurCheck? _check = mayBeReported ? result.Check : null;
    private readonly Finish? _finish = result.Finish;
    private readonly QualityMetrics _metrics = result.Metrics;
    private readonly IReadOnlyList<Notice> _notices = notices;

    /// <summary>Notices about the parts of a file that a result of so many pages lacks.</summary>
    public static IEnumerable<Notice> LeftOut(PictureFile file, int count)
    {
        if (file.Header.Pages > count)
        {
            var notice = FileNotices.PagesLeftOut.With($"The file has {file.Header.Pages} frames or pages. Only the first was used.");
            yield return file.Header.Stack is null
                ? notice with { Try = [] }
                : notice with { Message = $"{notice.Message} A TIFF result has them all." };
        }

        if (file.Stack is { IsCutOff: true })
        {
            yield return FileNotices.StackCutShort.With(
                $"The TIFF points to a page after page {file.Header.Pages}, which is not there. The file may be cut short.");
        }
    }

    /// <summary>A stack is reported by its first restored page, with the first page's metrics and every page's notices.</summary>
    public static JobOutput Join(EncodedPicture picture, PageReport[] pages, IEnumerable<Notice> notices, TimeSpan time)
    {
        var chosen = Array.Find(pages, page => page._field is not null) ?? pages[0];
        var ((outcome, confidence, light), field) = (chosen._verdict, chosen._field);
        var ofPages = pages
            .SelectMany((page, index) => page._notices.Select(notice => (Notice: notice, Page: index + 1)))
            .GroupBy(said => said.Notice, said => said.Page)
            .Select(said => said.Count() >= pages.Length ? said.Key : said.Key with { Message = $"{Name([.. said])}: {said.Key.Message}" });
        Notice[] all = [.. notices, .. ofPages];
        var kernel = field is null ? null : new KernelSummary(field.Kernel.Width, field.Kernel.Height, field.Kernel.Kind);
        var metrics = JobMetrics.From(pages[0]._metrics, time);
        var report = new JobReport(outcome, confidence, light, kernel, metrics, [.. all.Select(notice => notice.Message)])
        {
            Notices = all,
            Field = field is null ? null : new FieldSummary(field.Kind),
            Finish = chosen._finish,
            Check = chosen._check is null ? null : CheckSummary.Of(chosen._check),
        };
        return new JobOutput(picture, report, field) { Check = chosen._check, Quality = pages[0]._metrics };
    }

    private static string Name(int[] pages) => pages.Length == 1
        ? $"Page {pages[0]}"
        : $"Pages {string.Join(", ", pages.Take(MostNamed))}{(pages.Length > MostNamed ? $" and {pages.Length - MostNamed} more" : "")}";
}
