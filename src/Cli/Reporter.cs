using System.Text.Json;

namespace Deblur.Cli;

/// <summary>Says what became of each input, in words or as a line of JSON.</summary>
/// <param name="json">Which of the two.</param>
/// <param name="lines">Standard output, unless the picture goes there.</param>
internal sealed class Reporter(bool json, TextWriter lines)
{
    public bool AnyFailed { get; private set; }

    public void Succeeded(string input, string output, JobReport report, string? method = null)
    {
        if (json)
        {
            var line = new ResultLine(
                input, output, method, report.Outcome, report.Confidence, report.Light,
                report.Kernel, report.Field, report.Finish, report.Metrics, report.Warnings, report.Notices, report.Check);
            lines.WriteLine(JsonSerializer.Serialize(line, JsonLines.Default.ResultLine));
            return;
        }

        lines.WriteLine(Terminal.Printable($"{input} -> {output}: {Describe(report)}"));
        foreach (var warning in report.Warnings)
        {
            Warn(input, warning);
        }
    }

    /// <summary>In words, only its warnings: its row waits for <see cref="Ranked"/>.</summary>
    public void Checked(string input, string? map, JobReport report)
    {
        if (json)
        {
            var line = new CheckLine(input, map, report.Check!, report.Metrics, report.Warnings, report.Notices);
            lines.WriteLine(JsonSerializer.Serialize(line, JsonLines.Default.CheckLine));
            return;
        }

        foreach (var warning in report.Warnings)
        {
            Warn(input, warning);
        }
    }

    public void Ranked(List<(string Input, CheckSummary Check)> rows)
    {
        if (!json && rows.Count > 0)
        {
            Ranking.Print(lines, rows);
        }
    }

    public void Skipped(string input, string output) => lines.WriteLine(json
        ? JsonSerializer.Serialize(new SkippedLine(input, output), JsonLines.Default.SkippedLine)
        : Terminal.Printable($"{input} -> {output}: skipped, it exists"));

    public void Compared(string input, string output, List<(string Method, JobReport Report)> rows)
    {
        if (json)
        {
            rows.ForEach(row => Succeeded(input, output, row.Report, row.Method));
        }
        else
        {
            Table.Print(lines, input, output, rows);
        }
    }

    public static void Warn(string input, string warning) => Console.Error.WriteLine(Terminal.Printable($"{input}: warning: {warning}"));

    public void Failed(string input, Exception fault, string? method = null)
    {
        AnyFailed = true;
        var error = fault is DeblurException known
            ? new Problem(known.Code, known.Message)
            : new Problem("internal_error", $"{fault.GetType().Name}: {fault.Message}");
        Console.Error.WriteLine(Terminal.Printable($"{input}: error: {(method is null ? "" : $"{method}: ")}{error.Detail}"));
        if (json)
        {
            lines.WriteLine(JsonSerializer.Serialize(new ErrorLine(input, method, error), JsonLines.Default.ErrorLine));
        }
    }

    public static string Describe(Outcome? outcome) => outcome switch
    {
        Outcome.Deblurred => "deblurred",
        Outcome.AlreadySharp => "already sharp",
        _ => "uncertain",
    };

    public static string Describe(KernelSummary? kernel) =>
        kernel is null ? "none" : $"{kernel.Width} x {kernel.Height} {kernel.Kind.ToString().ToLowerInvariant()}";

    private static string Describe(JobReport report)
    {
        var metrics = report.Metrics;
        string?[] facts =
        [
            Describe(report.Outcome),
            report.Kernel is null ? "left unchanged" : $"{Describe(report.Kernel)}, {report.Light?.ToString().ToLowerInvariant()} light",
            report.Field?.Kind switch
            {
                FieldKind.Camera => "a turning camera",
                FieldKind.Local => "in one part",
                FieldKind.Layers => "differing from part to part",
                _ => null,
            },
            report.Finish is { } finish ? $"{finish.ToString().ToLowerInvariant()} finish" : null,
            $"confidence {report.Confidence:0.00}",
            metrics.Psnr is null ? null : $"PSNR {metrics.Psnr:0.00} dB, SSIM {metrics.Ssim:0.000}, ISNR {metrics.Isnr:0.00} dB",
            metrics.ErrorRatio is null ? null : $"error ratio {metrics.ErrorRatio:0.00}",
            metrics.KernelSimilarity is null ? null : $"kernel similarity {metrics.KernelSimilarity:0.000}",
            $"{metrics.Seconds:0.00} s",
        ];
        return string.Join(", ", facts.OfType<string>());
    }
}
