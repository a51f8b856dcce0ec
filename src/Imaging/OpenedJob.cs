using System.Diagnostics;
using Deblur.Blurs;
using Deblur.Imaging.Codecs;
using Deblur.Imaging.Formats;
using Deblur.Imaging.Libvips;

namespace Deblur.Imaging;

/// <summary>A job whose files' headers have been read and accepted.</summary>
internal sealed class OpenedJob
{
    private readonly long _start = Stopwatch.GetTimestamp();
    private readonly PictureFile? _reference, _mask;

    public OpenedJob(JobInput input)
    {
        Vips.Start();
        Input = input;
        File = Open(input.Image);
        _reference = Blame.OnFile("reference", input.Reference, Open);
        _mask = Blame.OnFile("mask", input.Mask, Open);
        var (kernel, field) = (input.Kernel?.Kernel, input.Kernel?.Field);
        Pipeline.Check(input.Settings, File.Header, kernel, _reference?.Header, input.ReferenceKernel?.Kernel, field, _mask?.Header);

        PictureFile Open(byte[] bytes) => PictureFile.Open(bytes, input.MaxPixels);
    }

    public JobInput Input { get; }

    public PictureFile File { get; }

    public TimeSpan Elapsed => Stopwatch.GetElapsedTime(_start);

    public OutputFormat Output => Input.Settings.OutputFor(File.Header);

    /// <summary>The pages that are worked on. Only a TIFF result holds more than one.</summary>
    public int PageCount => Output.Format == PictureFormat.Tiff ? File.Stack?.Pages.Count ?? 1 : 1;

    /// <summary>What the user should know of the job's files as wholes.</summary>
    public IEnumerable<Notice> Notices =>
        [.. PageReport.LeftOut(File, PageCount), .. Input.Kernel?.Notices ?? [], .. Input.ReferenceKernel?.Notices ?? []];

    /// <summary>The options for every page. This decodes the mask.</summary>
    public DeblurOptions ReadOptions(RunContext run, CancellationToken cancellation)
    {
        var options = Input.Settings.ToOptions() with
        {
            Finish = Input.Settings.FinishFor(File.Header),
            Kernel = Input.Kernel is { Field: null } known ? known.Kernel : null,
            Field = Input.Kernel?.Field,
            Mask = Blame.OnFile("mask", _mask, mask => Reduced(PictureDecoder.Decode(mask, run, cancellation).Picture)),
            FocalLength = File.Container.Exif?.FocalLength,
            ReferenceKernel = Input.ReferenceKernel?.Kernel,
        };

        // A sensor adds up light, and nothing has been done to a RAW file's since.
        return File.Header.Format == PictureFormat.Raw && options is { Light: Light.Auto, Field: null }
            ? options with { Light = Light.Linear }
            : options;
    }

    /// <summary>Makes the original's previews, and hands them to whoever waits for them.</summary>
    public Previews ShowOriginal(DecodedPicture original, CancellationToken cancellation)
    {
        var previews = Preview.OfOriginal(File, original, cancellation).For(Input.Image, cancellation);
        Input.OnDecoded?.Invoke(previews);
        return previews;
    }

    /// <summary>The sharp picture, with the black and white of <paramref name="blurred"/>; null where none was given.</summary>
    public Picture? ReadReference(DecodedPicture blurred, RunContext run, CancellationToken cancellation) =>
        Blame.OnFile("reference", _reference, sharp => PictureDecoder.Decode(sharp, run, cancellation, blurred.Wide?.Shown).Picture);

    // Once for the job, and not for each page of a stack.
    private Picture Reduced(Picture mask)
    {
        var (_, width, height) = File.Header.ExtremePages?.MaxBy(page => page.Width) is { } widest && PageCount > 1
            ? widest
            : new PageSize(0, File.Header.Width, File.Header.Height);
        return UserCoverage.Reduced(mask, width, height);
    }
}
