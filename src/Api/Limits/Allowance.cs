using Deblur.Imaging.Formats;
using Deblur.Infrastructure.Settings;
using Deblur.Infrastructure.Usage;

namespace Deblur.Api.Limits;

/// <summary>How much one owner may ask for.</summary>
/// <param name="MaxUploadBytes" example="104857600">For all the files of one job.</param>
/// <param name="MaxPixels" example="110000000">For one picture.</param>
/// <param name="MaxQueuedJobs" example="1000">Jobs that wait for a worker.</param>
/// <param name="RequestsPerMinute" example="6000">On each API instance.</param>
/// <param name="MaxStreams" example="256">Open event streams and waits, on each API instance.</param>
/// <param name="MaxUploads" example="200">Uploads in progress on each API instance, and resumable uploads that have no job yet.</param>
/// <param name="MaxDownloads" example="128">Downloads in progress, on each API instance.</param>
/// <param name="MaxStoredBytes" example="10000000000">Of all jobs and uploads together; null for no limit.</param>
/// <param name="MaxMegapixelsPerDay" example="5000">Of the jobs that are accepted on one day in UTC; null for no limit.</param>
internal sealed record Allowance(
    int MaxUploadBytes,
    long MaxPixels,
    int MaxQueuedJobs,
    int RequestsPerMinute,
    int MaxStreams,
    int MaxUploads,
    int MaxDownloads,
    long? MaxStoredBytes,
    double? MaxMegapixelsPerDay)
{
    /// <param name="configuration">The operator's.</param>
    /// <param name="keyFor">From the key of a limit for everybody, the key to read in its place.</param>
    public static Allowance Read(IConfiguration configuration, Func<string, string> keyFor)
    {
        var storedBytes = keyFor("Limits:MaxStoredBytes");
        return new Allowance(
            configuration.Count(keyFor("Limits:MaxUploadBytes"), 100 << 20, max: Array.MaxLength),
            configuration.Amount(keyFor("Limits:MaxPixels"), PictureHeader.DefaultMaxPixels),
            configuration.Count(keyFor("Limits:MaxQueuedJobs"), 1_000),
            configuration.Count(keyFor("Limits:RequestsPerMinute"), 6_000),
            configuration.Count(keyFor("Limits:MaxStreams"), 256),
            configuration.Count(keyFor("Limits:MaxUploads"), 200),
            configuration.Count(keyFor("Limits:MaxDownloads"), 128),
            configuration.Text(storedBytes) is null ? null : configuration.Amount(storedBytes, long.MaxValue),
            configuration.Number(keyFor("Limits:MaxMegapixelsPerDay")));
    }

    public Quota ToQuota() => new(MaxQueuedJobs, MaxUploads, MaxStoredBytes, MaxMegapixelsPerDay);
}
