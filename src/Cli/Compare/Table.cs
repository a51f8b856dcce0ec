namespace Deblur.Cli;

/// <summary>The methods' reports, side by side.</summary>
internal static class Table
{
    private static readonly (string Heading, Func<JobReport, string> Cell)[] Columns =
    [
        ("outcome", report => Reporter.Describe(report.Outcome)),
        ("kernel", report => Reporter.Describe(report.Kernel)),
        ("confidence", report => $"{report.Confidence:0.00}"),
        ("sharpness", report => $"{report.Metrics.SharpnessBefore:0.00} -> {report.Metrics.SharpnessAfter:0.00}"),
        ("psnr", report => $"{report.Metrics.Psnr:0.00}"),
        ("ssim", report => $"{report.Metrics.Ssim:0.000}"),
        ("error ratio", report => $"{report.Metrics.ErrorRatio:0.00}"),
        ("similarity", report => $"{report.Metrics.KernelSimilarity:0.000}"),
        ("seconds", report => $"{report.Metrics.Seconds:0.00}"),
    ];

    public static void Print(TextWriter writer, string input, string output, List<(string Method, JobReport Report)> rows)
    {
        var filled = Columns.Where(column => rows.Any(row => column.Cell(row.Report).Length > 0)).ToList();
        List<string[]> lines =
        [
            ["method", .. filled.Select(column => column.Heading)],
            .. rows.Select(row => (string[])[row.Method, .. filled.Select(column => column.Cell(row.Report))]),
        ];
        writer.WriteLine(Terminal.Printable($"{input} -> {output}"));
        Terminal.WriteTable(writer, lines);
        var warnings = rows.SelectMany(row => row.Report.Warnings, (row, text) => (row.Method, Text: text));
        foreach (var same in warnings.GroupBy(warning => warning.Text))
        {
            Reporter.Warn(input, $"{string.Join(", ", same.Select(warning => warning.Method))}: {same.Key}");
        }
    }
}
