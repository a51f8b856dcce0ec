using Deblur.Imaging.Codecs;
using Deblur.Ranges;

namespace Deblur.Imaging;

/// <summary>Decodes, restores and encodes a job's pages in turn, so that one page's pixels are in memory at a time.</summary>
internal sealed class DeblurTask(OpenedJob job, RunContext run, CancellationToken cancellation)
{
    private readonly DeblurOptions _options = job.ReadOptions(run, cancellation);
    private readonly ResultFile _written = new(job.Input.Settings, job.Output, cancellation);

    private bool _hasRestored;

    // Previews are of the first page.
    private Previews? _originalPreviews;
    private PreviewDraft? _resultPreview;

    public JobOutput Run()
    {
        PageReport[] pages = [.. Enumerable.Range(0, job.PageCount).Select(index => Blame.OnPage(index, () => RunPage(index)))];
        var picture = _written.Finish();
        return PageReport.Join(picture, pages, job.Notices, job.Elapsed) with
        {
            OriginalPreviews = _originalPreviews,
            ResultPreviews = _resultPreview?.For(picture.Bytes, cancellation),
        };
    }

    private PageReport RunPage(int index)
    {
        if (index > 0)
        {
            job.Input.OnNextPage?.Invoke();
        }

        var page = job.File.Page(index);
        var input = PictureDecoder.Decode(page, run, cancellation);
        var withPreviews = job.Input.WithPreviews && index == 0;

        // The preview goes first, so that it is not kept waiting where there is only one core.
        var (_, (result, correction)) = withPreviews
            ? run.Both(() => _originalPreviews = job.ShowOriginal(input, cancellation), () => Restore(input, index))
            : (null, Restore(input, index));
        if (index == job.PageCount - 1)
        {
            job.Input.OnEncoding?.Invoke();
        }

        var (notices, _) = withPreviews ? run.Both(Encode, DraftPreview) : (Encode(), null);
        var mayBeReported = index == 0 || (!_hasRestored && result.Field is not null);
        _hasRestored |= result.Field is not null;
        return new PageReport(result, mayBeReported, [.. input.Notices, .. result.Notices, .. notices]);

        List<Notice> Encode() => _written.Add(page, input, result, correction);

        PreviewDraft DraftPreview()
        {
            var staysTurned = page.Orientation != 1 && _written.KeepsCodedPixels(page, input, result);
            return _resultPreview = Preview.OfResult(result.Picture, input.Metadata, job.Output, staysTurned, cancellation);
        }
    }

    private (DeblurResult, Correction) Restore(DecodedPicture input, int index)
    {
        var options = index == 0 ? _options with { Reference = job.ReadReference(input, run, cancellation) } : _options;
        var room = job.Output.KeepsValues && input.Wide is { } wide ? wide.Room : ValueRange.Full;
        return Deblurrer.Run(input.Picture, options, room, run.Step(index, job.PageCount));
    }
}
