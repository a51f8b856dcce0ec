using Deblur.Imaging.Codecs;
using Deblur.Imaging.Formats;

namespace Deblur.Cli;

/// <summary><c>deblur INPUT...</c></summary>
internal sealed class DeblurCommand(Request request, CancellationToken cancellation)
{
    private readonly Batch _batch = new(request, Inputs.ResultMark);

    public int Run()
    {
        var settings = request.Job.Settings with { Format = _batch.Destination.ResolveFormat(request.Job.Settings.Format) };
        return _batch.Run((input, job, turn) => Deblur(input, job with { Settings = settings }, turn), cancellation);
    }

    private void Deblur(Input input, JobInput job, Turn turn)
    {
        var (output, isDone) = _batch.Destination.Claim(input, Extension(input.Path, job));
        if (isDone)
        {
            turn.Wait();
            _batch.Reporter.Skipped(input.Path, output);
            return;
        }

        var blurFiles = _batch.Destination.ClaimBlur(output);
        var result = Terminal.RunWithProgress(_batch.Label(input), job with { OnEncoding = turn.Pass }, turn, cancellation);
        turn.Wait();
        blurFiles?.Write(result.Field);
        Disk.Write(output, result.Picture.Bytes, request.Force);
        _batch.Reporter.Succeeded(input.Path, output, result.Report);
    }

    // photo.JPEG stays a .JPEG unless a format was asked for.
    private static string Extension(string input, JobInput job)
    {
        var format = job.Settings.OutputFor(PictureHeader.Read(new MemoryStream(job.Image), job.MaxPixels)).Format;
        var own = Path.GetExtension(input);
        return job.Settings.Format is null && PictureFormats.FromExtension(own) == format ? own : format.Extension();
    }
}
