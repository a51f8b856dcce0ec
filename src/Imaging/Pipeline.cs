using System.Diagnostics;
using Deblur.Imaging.Codecs;
using Deblur.Imaging.Formats;
using Deblur.Imaging.Libvips;
using Deblur.Ranges;

namespace Deblur.Imaging;

/// <summary>From a file to a file and a report. The worker and the command line both come here, so they cannot disagree.</summary>
internal static class Pipeline
{
    /// <summary>Refuses whatever can be refused from headers alone.</summary>
    public static void Check(
        JobSettings settings,
        PictureHeader image,
        Kernel? kernel = null,
        PictureHeader? reference = null,
        Kernel? referenceKernel = null,
        BlurField? field = null,
        PictureHeader? mask = null)
    {
        var options = settings.ToOptions() with { Kernel = field is null ? kernel : null, Field = field };
        OptionRules.Check(options with { ReferenceKernel = referenceKernel }, image.Width, image.Height);
        if (mask is not null)
        {
            OptionRules.CheckMask(mask.Width, mask.Height, image.Width, image.Height);
        }

        if (reference is not null)
        {
            OptionRules.CheckReference(reference.Width, reference.Height, image.Width, image.Height);
        }

        var output = settings.OutputFor(image);
        output.CheckHolds(image.Width, image.Height);
        if (output.Format == PictureFormat.Tiff && image.WhyStackIsTooLarge is { } reason)
        {
            throw new DeblurException(ErrorCodes.TooManyPixels, reason);
        }
    }

    /// <exception cref="DeblurException">The input is at fault, and trying again will not help.</exception>
    public static JobOutput Run(JobInput job, IProgress<DeblurProgress>? progress = null, CancellationToken cancellation = default) =>
        RunContext.Run(run => Run(job, run, cancellation), job.Cores, progress, cancellation);

    private static JobOutput Run(JobInput job, RunContext run, CancellationToken cancellation)
    {
        Vips.Start();
        var start = Stopwatch.GetTimestamp();
        var file = PictureFile.Open(job.Image, job.MaxPixels);
        var reference = AsPart("reference", job.Reference, bytes => PictureFile.Open(bytes, job.MaxPixels));
        var mask = AsPart("mask", job.Mask, bytes => PictureFile.Open(bytes, job.MaxPixels));
        Check(
            job.Settings, file.Header, job.Kernel?.Kernel, reference?.Header, job.ReferenceKernel?.Kernel, job.Kernel?.Field, mask?.Header);
        var options = job.Settings.ToOptions() with
        {
            Kernel = job.Kernel is { Field: null } known ? known.Kernel : null,
            Field = job.Kernel?.Field,
            Mask = AsPart("mask", mask, part => PictureDecoder.Decode(part, run, cancellation).Picture),
            FocalLength = file.Container.Exif?.FocalLength,
            ReferenceKernel = job.ReferenceKernel?.Kernel,
        };

        // A sensor adds up light, and nothing has been done to a RAW file's since.
        options = file.Header.Format == PictureFormat.Raw && options is { Light: Light.Auto, Field: null }
            ? options with { Light = Light.Linear }
            : options;

        var output = job.Settings.OutputFor(file.Header);
        var written = new ResultFile(job.Settings, output, cancellation);
        var count = output.Format == PictureFormat.Tiff ? file.Stack?.Pages.Count ?? 1 : 1;
        var (first, originalPreview, resultPreview) = RunPage(0);
        PageReport[] pages = [first, .. Enumerable.Range(1, count - 1).Select(index => OnPage(index, () => RunPage(index).Report))];

        string[] warnings = [.. PageReport.LeftOut(file, count), .. job.Kernel?.Warnings ?? [], .. job.ReferenceKernel?.Warnings ?? []];
        var picture = written.Finish();
        var (report, field) = PageReport.Join(pages, warnings, Stopwatch.GetElapsedTime(start));
        return new JobOutput(picture, report, field) { OriginalPreview = originalPreview, ResultPreview = resultPreview };

        // The reference and the previews are of the first page.
        (PageReport Report, EncodedPicture? Original, EncodedPicture? Result) RunPage(int index)
        {
            var page = file.Page(index);
            var input = PictureDecoder.Decode(page, run, cancellation);
            var sharp = AsPart(
                "reference",
                index == 0 ? reference : null,
                part => PictureDecoder.Decode(part, run, cancellation, input.Wide?.Shown).Picture);
            var room = output.Format == PictureFormat.Tiff && input.Wide is { } wide ? wide.Room : ValueRange.Full;
            var ((result, correction), original) = WithPreview(
                () => Deblurrer.Run(input.Picture, options with { Reference = sharp }, room, run.Step(index, count)),
                () => Preview.OfOriginal(page, input, cancellation));
            if (index == count - 1)
            {
                job.OnEncoding?.Invoke();
            }

            var staysTurned = page.Orientation != 1 && written.KeepsCodedPixels(page, input, result);
            var (notes, preview) = WithPreview(
                () => written.Add(page, input, result, correction),
                () => Preview.OfResult(result.Picture, input.Metadata, output, staysTurned, cancellation));
            return (new PageReport(result, [.. input.Warnings, .. result.Warnings, .. notes]), original, preview);

            (T, EncodedPicture?) WithPreview<T>(Func<T> step, Func<EncodedPicture?> make) =>
                job.WithPreviews && index == 0 ? run.Both(step, make) : (step(), null);
        }
    }

    private static T OnPage<T>(int index, Func<T> work)
    {
        try
        {
            return work();
        }
        catch (DeblurException fault)
        {
            throw new DeblurException(fault.Code, $"Page {index + 1}: {fault.Message}");
        }
    }

    // A fault in a job's other pictures must not read as one in the blurred picture.
    private static TResult? AsPart<T, TResult>(string role, T? part, Func<T, TResult> read)
        where TResult : class
    {
        try
        {
            return part is null ? null : read(part);
        }
        catch (DeblurException fault)
        {
            throw new DeblurException(fault.Code, $"The {role} cannot be used. {fault.Message}");
        }
    }
}
