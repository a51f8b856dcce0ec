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

    public int Run() => _batch.Destination.ResolveFormat(null) == PictureFormat.Fits
        ? throw new UsageException("A sheet is not written as FITS. End -o in .png, .jpg, .webp or .tiff.")
        : _batch.Run(Compare, cancellation);

    private void Compare(Input input, byte[] image, Turn turn)
    {
        var options = request.Options;
        Pipeline.Check(options, PictureHeader.Read(new MemoryStream(image), options.MaxPixels));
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

        using var sheet = new Sheet(options.Region);
        sheet.Add("input", image, kernel: null, cancellation);
        List<(string Method, JobReport Report)> rows = [];
        foreach (var (method, blurFiles) in methods)
        {
            if (TryRun(input, image, options with { Method = method, Format = PictureFormat.Png }, turn) is var (picture, report))
            {
                rows.Add((method, report.Summary));
                var note = report.Kernel is null ? Reporter.Describe(report.Outcome) : $"{report.Elapsed.TotalSeconds:0.0} s";
                sheet.Add($"{method}  {note}", picture, report.Kernel, cancellation);
                blurFiles?.Write(report.Field);
            }
        }

        if (rows.Count > 0)
        {
            Disk.Write(output, sheet.Encode(format, cancellation), request.Force);
            _batch.Reporter.Compared(input.Path, output, rows);
        }
    }

    // A method may refuse what the others take, such as a large kernel.
    private (byte[] Picture, DeblurReport Report)? TryRun(Input input, byte[] image, DeblurFileOptions options, Turn turn)
    {
        try
        {
            return Terminal.DeblurWithProgress($"{options.Method}: {_batch.Label(input)}", image, options, turn, cancellation);
        }
        catch (DeblurException fault) when (fault.Code is not (ErrorCodes.ReferenceSizeMismatch or ErrorCodes.MaskShapeMismatch))
        {
            _batch.Reporter.Failed(input.Path, fault, options.Method);
            return null;
        }
    }
}
