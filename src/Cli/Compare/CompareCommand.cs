using System.Text;

namespace Deblur.Cli;

/// <summary><c>deblur compare INPUT...</c></summary>
internal static class CompareCommand
{
    /// <summary>The options that mean the same to every method.</summary>
    public static JobOption[] Options { get; } =
    [
        JobOptions.KernelSize, JobOptions.Region, JobOptions.Reference, JobOptions.ReferenceKernel,
        JobOptions.Light, JobOptions.Smoothing, JobOptions.Always,
    ];

    public static int Run(Request request, CancellationToken cancellation)
    {
        var batch = new Batch(request, Inputs.SheetMark);
        var format = batch.Destination.ResolveFormat(null) ?? PictureFormat.Png;
        return batch.Run((input, bytes) => Compare(batch, request with { Job = request.Job with { Image = bytes } }, input, format, cancellation), cancellation);
    }

    private static void Compare(Batch batch, Request request, string input, PictureFormat format, CancellationToken cancellation)
    {
        var job = request.Job;
        Pipeline.Check(job.Settings, PictureHeader.Read(new MemoryStream(job.Image), job.MaxPixels));
        var output = batch.Destination.Claim(input, format.Extension());
        var kernelPaths = Deblurrer.Methods.ToDictionary(
            method => method.Name, method => request.SaveKernel ? batch.Destination.ClaimBeside(output, $".{method.Name}.kernel.csv") : null);

        using var sheet = new Sheet(job.Settings.Region);
        sheet.Add("input", job.Image, kernel: null, cancellation);
        List<(string Method, JobReport Report)> rows = [];
        foreach (var (method, kernelPath) in kernelPaths)
        {
            if (TryRun(batch, input, job with { Settings = job.Settings with { Method = method, Format = PictureFormat.Png } }, cancellation) is { } result)
            {
                rows.Add((method, result.Report));
                var note = result.Kernel is null ? Reporter.Describe(result.Report.Outcome) : $"{result.Report.Metrics.Seconds:0.0} s";
                sheet.Add($"{method}  {note}", result.Picture.Bytes, result.Kernel, cancellation);
                if (kernelPath is not null && result.Kernel is not null)
                {
                    Disk.Write(kernelPath, Encoding.UTF8.GetBytes(KernelFile.ToCsv(result.Kernel)), request.Force);
                }
            }
        }

        if (rows.Count == 0)
        {
            return;
        }

        Disk.Write(output, sheet.Encode(format, cancellation), request.Force);
        if (request.Json)
        {
            rows.ForEach(row => batch.Reporter.Succeeded(input, output, row.Report, row.Method));
        }
        else
        {
            Table.Print(input, output, rows);
        }
    }

    // A method may refuse what the others take, such as a large kernel.
    private static JobOutput? TryRun(Batch batch, string input, JobInput job, CancellationToken cancellation)
    {
        try
        {
            return Terminal.WithProgress($"{job.Settings.Method}: {batch.Label(input)}", progress => Pipeline.Run(job, progress, cancellation));
        }
        catch (DeblurException fault)
        {
            batch.Reporter.Failed(input, fault, job.Settings.Method);
            return null;
        }
    }
}
