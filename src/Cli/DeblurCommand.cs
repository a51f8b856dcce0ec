using System.Text;

namespace Deblur.Cli;

/// <summary><c>deblur INPUT...</c></summary>
internal static class DeblurCommand
{
    public static int Run(Request request, CancellationToken cancellation)
    {
        var batch = new Batch(request, Inputs.ResultMark);
        var settings = request.Job.Settings with { Format = batch.Destination.ResolveFormat(request.Job.Settings.Format) };
        return batch.Run(
            (input, bytes) =>
            {
                var header = PictureHeader.Read(new MemoryStream(bytes), request.Job.MaxPixels);
                var output = batch.Destination.Claim(input, Extension(input, settings, header));
                var kernelPath = request.SaveKernel ? batch.Destination.ClaimBeside(output, ".kernel.csv") : null;

                var result = Terminal.WithProgress(
                    batch.Label(input), progress => Pipeline.Run(request.Job with { Image = bytes, Settings = settings }, progress, cancellation));
                Disk.Write(output, result.Picture.Bytes, request.Force);
                if (kernelPath is not null && result.Kernel is not null)
                {
                    Disk.Write(kernelPath, Encoding.UTF8.GetBytes(KernelFile.ToCsv(result.Kernel)), request.Force);
                }

                batch.Reporter.Succeeded(input, output, result.Report);
            },
            cancellation);
    }

    // photo.JPEG stays a .JPEG unless a format was asked for.
    private static string Extension(string input, JobSettings settings, PictureHeader header)
    {
        var format = OutputFormat.Choose(settings, header).Format;
        var own = Path.GetExtension(input);
        return settings.Format is null && PictureFormats.FromExtension(own) == format ? own : format.Extension();
    }
}
