using Deblur.Imaging.Codecs;
using Deblur.Imaging.Formats;
using Deblur.Imaging.Options;

namespace Deblur.Cli;

/// <summary><c>deblur compare INPUT...</c></summary>
internal sealed class CompareCommand(Request request, CancellationToken cancellation)
{
    private readonly Batch _batch = new(request, Inputs.SheetMark);

    /// <summary>The options that mean the same to every method.</summary>
    public static JobOption[] Options { get; } =
    [
        JobOptions.KernelSize, JobOptions.Region, JobOptions.Blur, JobOptions.Restore, JobOptions.Mask,
        JobOptions.Reference, JobOptions.ReferenceKernel, JobOptions.Light, JobOptions.Smoothing, JobOptions.Finish, JobOptions.Always,
    ];

    public int Run() => _batch.Run(Compare, cancellation);

    private void Compare(Input input, JobInput job, Turn turn)
    {
        Pipeline.Check(job.Settings, PictureHeader.Read(new MemoryStream(job.Image), job.MaxPixels));
        var format = _batch.Destination.ResolveFormat(null) ?? PictureFormat.Png;
        var (output, isDone) = _batch.Destination.Claim(input, format.Extension());
        if (isDone)
        {
            _batch.Reporter.Skipped(input.Path, output);
            return;
        }

        var methods = Deblurrer.Methods
            .Select(method => (method.Name, _batch.Destination.ClaimBlur(output, $".{method.Name}")))
            .ToList();

        using var sheet = new Sheet(job.Settings.Region);
        sheet.Add("input", job.Image, kernel: null, cancellation);
        List<(string Method, JobReport Report)> rows = [];
        foreach (var (method, blurFiles) in methods)
        {
            var settings = job.Settings with { Method = method, Format = PictureFormat.Png };
            if (TryRun(input, job with { Settings = settings }, turn) is { } result)
            {
                rows.Add((method, result.Report));
                var note = result.Kernel is null ? Reporter.Describe(result.Report.Outcome) : $"{result.Report.Metrics.Seconds:0.0} s";
                sheet.Add($"{method}  {note}", result.Picture.Bytes, result.Kernel, cancellation);
                blurFiles?.Write(result.Field);
            }
        }

        if (rows.Count > 0)
        {
            Disk.Write(output, sheet.Encode(format, cancellation), request.Force);
            _batch.Reporter.Compared(input.Path, output, rows);
        }
    }

    // A method may refuse what the others take, such as a large kernel.
    private JobOutput? TryRun(Input input, JobInput job, Turn turn)
    {
        try
        {
            return Terminal.RunWithProgress($"{job.Settings.Method}: {_batch.Label(input)}", job, turn, cancellation);
        }
        catch (DeblurException fault) when (fault.Code is not (ErrorCodes.ReferenceSizeMismatch or ErrorCodes.MaskShapeMismatch))
        {
            _batch.Reporter.Failed(input.Path, fault, job.Settings.Method);
            return null;
        }
    }
}
