using Deblur.Imaging;
using Deblur.Infrastructure.Buckets;
using Deblur.Infrastructure.Jobs;
using Deblur.Infrastructure.Queue;
using Deblur.Infrastructure.Storage;

namespace Deblur.Infrastructure.Work;

/// <summary>Stores what one start of a job makes. It waits out an outage, but only for as long as the job is wanted.</summary>
/// <param name="job">As it was claimed.</param>
/// <param name="earlyPreviews">Takes its picture's previews.</param>
/// <param name="endings">Takes the rest.</param>
/// <param name="grace">Ends the waiting when the process stops.</param>
/// <param name="lost">Fires when the job has been cancelled, deleted or given to another worker.</param>
internal sealed class ResultKeeper(Job job, EarlyPreviews earlyPreviews, JobEndings endings, StopGrace grace, CancellationToken lost)
    : IDisposable
{
    private readonly CancellationTokenSource _stopUploading = CancellationTokenSource.CreateLinkedTokenSource(grace.OverForUploads, lost);
    private Func<Task> _storePreviews = () => Task.CompletedTask;
    private Task _storingPreviews = Task.CompletedTask;

    /// <summary>Makes one try in the background, so that the computation does not wait for storage.</summary>
    public void OfferPreviews(Previews previews)
    {
        if (!job.HasPreviews)
        {
            JobFile[] files = [.. Computation.FilesOf(previews, FileRole.OriginalPreview, FileRole.OriginalThumbnail)];
            _storePreviews = () => earlyPreviews.StoreAsync(job, files, _stopUploading.Token);
            _storingPreviews = Task.Run(_storePreviews, CancellationToken.None);
        }
    }

    /// <returns>False if the job is no longer this worker's.</returns>
    /// <exception cref="OperationCanceledException">The process is stopping, and the ending cannot be stored in time.</exception>
    public async Task<bool> FinishAsync(Ending ending, CancellationToken stopping)
    {
        using var stopRetrying = CancellationTokenSource.CreateLinkedTokenSource(grace.Over, lost);
        try
        {
            return await Outage.RideOutAsync(() => TryToFinishAsync(ending, stopping), stopRetrying.Token);
        }
        catch (OperationCanceledException) when (lost.IsCancellationRequested)
        {
            return false;
        }
    }

    public void Dispose() => _stopUploading.Dispose();

    private async Task<bool> TryToFinishAsync(Ending ending, CancellationToken stopping)
    {
        try
        {
            await _storingPreviews.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            if (ending.Status == JobStatus.Succeeded && !_storingPreviews.IsCompletedSuccessfully)
            {
                await (_storingPreviews = _storePreviews());
            }

            return await endings.FinishAsync(job, ending, _stopUploading.Token);
        }
        catch (BucketAwayException) when (stopping.IsCancellationRequested)
        {
            throw new OperationCanceledException(stopping);
        }
    }
}
