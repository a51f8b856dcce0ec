using Deblur.Imaging.Codecs;

namespace Deblur.Imaging;

/// <summary>What was found on one page. It holds no pixels, so a stack has one page in memory at a time.</summary>
internal sealed class PageReport(DeblurResult result, IReadOnlyList<string> warnings)
{
    // A warning names no more pages than this.
    private const int MostNamed = 12;

    private readonly (Outcome Outcome, double Confidence, Light Light) _verdict = (result.Outcome, result.Confidence, result.Light);
    private readonly BlurField? _field = result.Field;
    private readonly Finish? _finish = result.Finish;
    private readonly QualityMetrics _metrics = result.Metrics;
    private readonly IReadOnlyList<string> _warnings = warnings;

    /// <summary>Warnings about the parts of a file that a result of so many pages lacks.</summary>
    public static IEnumerable<string> LeftOut(PictureFile file, int count)
    {
        if (file.Header.Pages > count)
        {
            var advice = file.Stack is null ? "" : " A TIFF result has them all.";
            yield return $"The file has {file.Header.Pages} frames or pages. Only the first was used.{advice}";
        }

        if (file.Stack is { IsCutOff: true })
        {
            yield return $"The TIFF points to a page after page {file.Header.Pages}, which is not there. The file may be cut short.";
        }
    }

    /// <summary>A stack is reported by its first restored page, with the first page's metrics and every page's warnings.</summary>
    public static (JobReport Report, BlurField? Field) Join(PageReport[] pages, IEnumerable<string> warnings, TimeSpan time)
    {
        var chosen = Array.Find(pages, page => page._field is not null) ?? pages[0];
        var ((outcome, confidence, light), field) = (chosen._verdict, chosen._field);
        var ofPages = pages
            .SelectMany((page, index) => page._warnings.Select(warning => (Warning: warning, Page: index + 1)))
            .GroupBy(said => said.Warning, said => said.Page)
            .Select(said => said.Count() >= pages.Length ? said.Key : $"{Name([.. said])}: {said.Key}");
        var kernel = field is null ? null : new KernelSummary(field.Kernel.Width, field.Kernel.Height, field.Kernel.Kind);
        var report = new JobReport(outcome, confidence, light, kernel, JobMetrics.From(pages[0]._metrics, time), [.. warnings, .. ofPages])
        {
            Field = field is null ? null : new FieldSummary(field.Kind),
            Finish = chosen._finish,
        };
        return (report, field);
    }

    private static string Name(int[] pages) => pages.Length == 1
        ? $"Page {pages[0]}"
        : $"Pages {string.Join(", ", pages.Take(MostNamed))}{(pages.Length > MostNamed ? $" and {pages.Length - MostNamed} more" : "")}";
}
