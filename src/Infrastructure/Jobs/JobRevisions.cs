using Deblur.Imaging;
using Deblur.Imaging.Formats;
using Deblur.Imaging.Options;

namespace Deblur.Infrastructure.Jobs;

/// <summary>
/// Keeps a job from workers that are too old for it, which would ignore what they do not know. A worker takes only jobs up to
/// <see cref="Current"/>. Those of the first revision do not look, so PostgreSQL refuses their claim: see <see cref="Job.CheckedLease"/>.
/// </summary>
internal static class JobRevisions
{
    public const int First = 1;

    /// <summary>Raise it in a release that adds an option, a kind of file or a place to store one.</summary>
    public const int Current = 4;

    // What is not listed counts as new, so that forgetting this file errs on the safe side.
    private static readonly JobOption[] FirstOptions =
    [
        JobOptions.Image, JobOptions.Method, JobOptions.KernelSize, JobOptions.Region, JobOptions.Kernel, JobOptions.KernelFrom,
        JobOptions.Reference, JobOptions.ReferenceKernel, JobOptions.Light, JobOptions.Smoothing, JobOptions.Always, JobOptions.Format,
        JobOptions.Quality, JobOptions.Parameters, JobOptions.WebhookUrl,
    ];

    private static readonly FileRole[] FirstFiles = [FileRole.Original, FileRole.GivenKernel, FileRole.Reference, FileRole.ReferenceKernel];

    public static int Needed(
        IEnumerable<JobOption> given, JobSettings settings, IEnumerable<JobFile> files, PictureFormat format, bool inBucket)
    {
        var hasFirstOptions = given.All(FirstOptions.Contains)
            && settings is { Finish: Finish.Plain, Format: null or <= PictureFormat.Bmp };
        var hasFirstFiles = files.All(file => FirstFiles.Contains(file.Role)) && format <= PictureFormat.Bmp && !inBucket;
        return hasFirstOptions && hasFirstFiles ? First : Current;
    }
}
