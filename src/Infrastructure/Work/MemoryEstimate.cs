using Deblur.Imaging;
using Deblur.Imaging.Formats;
using Deblur.Infrastructure.Jobs;
using Deblur.Restoration;

namespace Deblur.Infrastructure.Work;

/// <summary>
/// The most memory that a job adds to a worker, from its row alone. docs/memory.md explains the parts, and has the benchmark that
/// must be run after a change to them, or to what a job allocates.
/// </summary>
internal sealed class MemoryEstimate
{
    private const double Megabyte = 1e6;

    // Previews, buffers of the database and the codecs, and code that is compiled on first use.
    private const double BytesPerJob = 30 * Megabyte;

    // Whole pictures of 16-bit samples: the input, the result, both again where a dim picture is stretched, and the encoder's bytes.
    // Data of more than 8 bits seldom fills its range, and is often restored again in a wider one.
    private const double DeblurringCopies = 4.5, DeepDeblurringCopies = 7, CheckingCopies = 2;

    // A stack's finished pages wait for the collector: this many times their samples' size, until StackGarbage calls it.
    private const double StackGarbageCopies = 18;

    // Floats and 32-bit values are kept as they are, beside those copies.
    private const double BytesPerWideSample = 8;

    // The upload, and a copy where it is mended or unpacked. The result as the encoder gives it, as an array, and with its metadata.
    private const double UploadCopies = 2, ResultCopies = 3;

    // Of a result's uncompressed size.
    private const double LosslessShare = 0.7, LossyShare = 0.1;

    // libwebp takes the whole picture at once, in buffers of its own.
    private const double WebpBytesPerPixel = 10;

    // LibRaw, ImageMagick and libheif decode the whole picture in buffers of their own, which are freed before the work starts.
    private const double WholeDecoderBytesPerPixel = 24;

    // A coefficient of two bytes for each sample.
    private const double ProgressiveBytesPerPixel = 6;

    // A mask or a reference: its samples, and the planes of floats in which the result is compared with it.
    private const double BytesPerCompanionPixel = 8, ComparingBytesPerPixel = 32;

    // For each pixel of a tile that a thread restores: its planes and spectra, and with the learned finish the networks' features too.
    private const double PlainBytesPerTilePixel = 130, LearnedBytesPerTilePixel = 270;

    // Tiles overlap, so together they have up to this many times the picture's pixels.
    private const double TileCoverage = 2;

    // The search for a blur looks at windows of the picture, and needs no more once the picture has this many pixels.
    private const double SearchedPixels = 1e6;
    private const double SearchBytes = 272 * Megabyte, SearchBytesPerThread = 52 * Megabyte;

    // The network that maps the blur, on a shrunken copy. A given blur is mapped too, for its trial.
    private const double MappingBytes = 115 * Megabyte;

    // Pictures of this size are worth a collection after their job: about two megapixels.
    private const double LargePictureBytes = 50 * Megabyte;

    private readonly Job _job;
    private readonly PictureHeader _header;
    private readonly OutputFormat _output;
    private readonly StackSize? _stack;
    private readonly double _pagePixels;

    public MemoryEstimate(Job job, WorkerSettings worker)
    {
        (_job, _header) = (job, job.Header ?? new PictureHeader(job.Width, job.Height, job.Format));
        _output = job.Settings.OutputFor(_header);
        _stack = _output.Format == PictureFormat.Tiff && !IsCheck ? _header.Stack : null;
        _pagePixels = _stack?.LargestPagePixels ?? (double)job.Width * job.Height;
        Threads = worker.Threads;
        while (Threads > 1 && Bytes > worker.MemoryBytes)
        {
            Threads--;
        }
    }

    /// <summary>All of the worker's, unless the job fits into its memory only with fewer. That never changes the result.</summary>
    public int Threads { get; }

    /// <summary>On <see cref="Threads"/> threads. It is above the worker's memory only if the job does not fit even with one.</summary>
    public long Bytes => (long)(BytesPerJob + PictureBytes + WorkingBytes);

    /// <summary>Whether the job leaves so much garbage that it should be collected before the next one starts.</summary>
    public bool IsLarge => PictureBytes >= LargePictureBytes;

    private bool IsCheck => _job.Settings.Task == JobTask.Check;

    // A header does not say whether a picture is grey, so each is taken for colour.
    private double Samples => _pagePixels * (_header.HasAlpha ? 4 : 3);

    private double CompanionPixels => Math.Max(0, _job.UploadedPixels - _pagePixels);

    private double SearchedShare => Math.Min(1, _pagePixels / SearchedPixels);

    private double PictureBytes =>
        Math.Max(DecodingBytes, CopiesBytes + (IsCheck ? 0 : EncodingBytes))
        + (_header.IsWide ? Samples * BytesPerWideSample : 0)
        + (_header.IsProgressive ? _pagePixels * ProgressiveBytesPerPixel : 0)
        + CompanionPixels * BytesPerCompanionPixel
        + Math.Min(StackGarbage.MostBytes, (_stack?.SampleBytes ?? 0) * StackGarbageCopies)
        + _job.UploadedBytes * UploadCopies;

    private double DecodingBytes => _header.Format is PictureFormat.Raw or PictureFormat.Heic or PictureFormat.Avif or PictureFormat.Jxl
        ? _pagePixels * WholeDecoderBytesPerPixel
        : 0;

    private double CopiesBytes => Samples * sizeof(ushort) * (
        IsCheck ? CheckingCopies / Math.Pow(CheckTask.ShrinkFor(_header), 2) : _header.IsDeep ? DeepDeblurringCopies : DeblurringCopies);

    private double EncodingBytes
    {
        get
        {
            var isLossless = _output.Format is PictureFormat.Png or PictureFormat.Tiff
                || _output is { Format: PictureFormat.Webp, Lossless: true };
            var result = Samples * (_output.Deep ? sizeof(ushort) : sizeof(byte)) * (isLossless ? LosslessShare : LossyShare);
            return result * ResultCopies + (_output.Format == PictureFormat.Webp ? _pagePixels * WebpBytesPerPixel : 0);
        }
    }

    // The map, the search, the tiles and the comparison come one after another, and borrow from the same pool.
    private double WorkingBytes => IsCheck
        ? MappingBytes * SearchedShare
        : new[] { MappingBytes * SearchedShare, FindingBytes, TileBytes, CompanionPixels * ComparingBytesPerPixel }.Max();

    private double FindingBytes => _job.GivenKernelSize is null ? (SearchBytes + SearchBytesPerThread * Threads) * SearchedShare : 0;

    // A blur that is yet to be found may be long, and have the largest tiles.
    private double TileBytes
    {
        get
        {
            var kernelSize = _job.GivenKernelSize;
            var allTiles = TileCoverage * Math.Pow(Math.Sqrt(_pagePixels) + (kernelSize ?? 0), 2);
            var oneEach = kernelSize is { } size ? Threads * Math.Pow(Tiling.SideFor(size), 2) : double.PositiveInfinity;
            var atOnce = Math.Min(allTiles, Math.Min(oneEach, Tiling.PixelsAtOnce(Threads)));
            return atOnce * (_job.Settings.FinishFor(_header) == Finish.Learned ? LearnedBytesPerTilePixel : PlainBytesPerTilePixel);
        }
    }
}
