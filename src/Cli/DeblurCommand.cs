using Deblur.Imaging.Codecs;
using Deblur.Imaging.Formats;

namespace Deblur.Cli;

/// <summary><c>deblur INPUT...</c></summary>
internal sealed class DeblurCommand(Request request, CancellationToken cancellation)
{
    private readonly Batch _batch = new(request, Inputs.ResultMark);

    public int Run()
    {
        var options = request.Options with { Format = _batch.Destination.ResolveFormat(request.Options.Format) };
        return _batch.Run((input, image, turn) => Deblur(input, image, options with { OnEncoding = turn.Pass }, turn), cancellation);
    }

    private void Deblur(Input input, byte[] image, DeblurFileOptions options, Turn turn)
    {
        var (output, isDone) = _batch.Destination.Claim(input, Extension(input.Path, image, options));
        if (isDone)
        {
            turn.Wait();
            _batch.Reporter.Skipped(input.Path, output);
            return;
        }

        var blurFiles = _batch.Destination.ClaimBlur(output);
        var (picture, report) = Terminal.DeblurWithProgress(_batch.Label(input), image, options, turn, cancellation);
        turn.Wait();
        blurFiles?.Write(report.Field);
        Disk.Write(output, picture, request.Force);
        _batch.Reporter.Succeeded(input.Path, output, report.Summary);
    }

    // photo.JPEG stays a .JPEG unless a format was asked for.
    private static string Extension(string input, byte[] image, DeblurFileOptions options)
    {
        var format = options.OutputFor(PictureHeader.Read(new MemoryStream(image), options.MaxPixels)).Format;
        var own = Path.GetExtension(input);
        return options.Format is null && PictureFormats.FromExtension(own) == format ? own : format.Extension();
    }
}
