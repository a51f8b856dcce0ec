using Deblur.Imaging.Formats;

namespace Deblur.Cli;

/// <summary><c>deblur check INPUT...</c></summary>
internal sealed class CheckCommand(Request request, CancellationToken cancellation)
{
    private readonly Batch _batch = new(request, Inputs.MapMark);
    private readonly List<(string Input, CheckSummary Check)> _rows = [];

    public int Run()
    {
        var fault = request is { Output: not null, Map: false } ? "-o is for the maps. Add --map, or leave -o out."
            : _batch.Destination.ResolveFormat(null) == PictureFormat.Fits ? "A map is not written as FITS. End -o in .png or .jpg."
            : null;
        var status = fault is null ? _batch.Run(Check, cancellation) : throw new UsageException(fault);
        _batch.Reporter.Ranked(_rows);
        return status;
    }

    private void Check(Input input, byte[] image, Turn turn)
    {
        var format = _batch.Destination.ResolveFormat(null) ?? PictureFormat.Png;
        var output = request.Map ? _batch.Destination.Claim(input, format.Extension()).Path : null;

        // Decoding takes one core, and much of a check's time.
        turn.Pass();
        var report = FileDeblurrer.Check(image, request.Options, cancellation);
        var drawing = output is null ? null : MapOverlay.Draw(image, report.Check, format, cancellation);
        turn.Wait();
        if (output is not null)
        {
            Disk.Write(output, drawing!, request.Force);
        }

        _rows.Add((input.Path, report.Summary.Check!));
        _batch.Reporter.Checked(input.Path, output, report.Summary);
    }
}
