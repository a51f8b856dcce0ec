using Deblur.Imaging;
using Deblur.Imaging.Formats;
using Deblur.Infrastructure.Jobs;
using Deblur.Infrastructure.Pictures;

namespace Deblur.Infrastructure.Work;

/// <summary>From a job's stored files, through the <see cref="Pipeline"/>, to the files that it leaves.</summary>
internal sealed class Computation(PictureStore pictures, WorkerSettings settings)
{
    private readonly CoreBudget _cores = new(settings.Threads);

    /// <returns>Null if the job has been deleted.</returns>
    public async Task<JobInput?> LoadAsync(Job job, CancellationToken cancellation)
    {
        if (await pictures.ReadAsync(job.Id, FileRole.Original, cancellation) is not { } image)
        {
            return null;
        }

        return new JobInput(image, job.Settings)
        {
            Kernel = await ReadKernelAsync(FileRole.GivenKernel) ?? await ReadKernelAsync(FileRole.GivenField),
            Mask = await pictures.ReadAsync(job.Id, FileRole.Mask, cancellation),
            Reference = await pictures.ReadAsync(job.Id, FileRole.Reference, cancellation),
            ReferenceKernel = await ReadKernelAsync(FileRole.ReferenceKernel),
            // The API has applied its limit to this very header.
            MaxPixels = long.MaxValue,
            Cores = CoresFor(job),
            WithPreviews = true,
            OnNextPage = new StackGarbage().CollectIfDue,
        };

        async Task<KernelFile?> ReadKernelAsync(FileRole role) =>
            await pictures.ReadAsync(job.Id, role, cancellation) is { } bytes ? KernelFile.Read(bytes) : null;
    }

    /// <summary>Computes on a thread of its own, leaving the pool to heartbeats and requests.</summary>
    public static Task<Ending> Start(JobInput input, IProgress<DeblurProgress>? progress, CancellationToken cancellation) =>
        Task.Factory.StartNew(
            () => Run(input, progress, cancellation), cancellation, TaskCreationOptions.LongRunning, TaskScheduler.Default);

    public static IEnumerable<JobFile> FilesOf(Previews? previews, FileRole preview, FileRole thumbnail) =>
        [.. FileOf(previews?.Preview, preview), .. FileOf(previews?.Thumbnail, thumbnail)];

    // A job that must do with fewer threads has nearly all of the worker's memory, so it need not share cores with others.
    private CoreBudget CoresFor(Job job) =>
        new MemoryEstimate(job, settings).Threads is var threads && threads < settings.Threads ? new CoreBudget(threads) : _cores;

    private static JobFile[] FileOf(EncodedPicture? picture, FileRole role) =>
        picture is null ? [] : [new JobFile(role, picture.MediaType, picture.Bytes)];

    // The original's previews are not among the files, since they have been given to JobInput.OnDecoded.
    private static Ending Run(JobInput input, IProgress<DeblurProgress>? progress, CancellationToken cancellation)
    {
        if (input.Settings.Task == JobTask.Check)
        {
            var check = Pipeline.RunCheck(input, progress, cancellation);
            return Ending.Success(check.Report, [StoredMaps.AsFile(check.Map)]);
        }

        var output = Pipeline.Run(input, progress, cancellation);
        JobFile[] files =
        [
            .. FileOf(output.Picture, FileRole.Result),
            .. FilesOf(output.ResultPreviews, FileRole.ResultPreview, FileRole.ResultThumbnail),
            .. output.Field is { } blur ? StoredBlurs.AsFound(blur) : [],
            .. output.Map is { } map ? new[] { StoredMaps.AsFile(map) } : [],
        ];
        return Ending.Success(output.Report, files);
    }
}
