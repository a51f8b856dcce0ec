using Deblur.Infrastructure.Settings;

namespace Deblur.Infrastructure.Jobs;

/// <param name="Retention">How long a job is kept after it ends.</param>
/// <param name="TimeLimit">How long one start may compute.</param>
/// <param name="Lease">How long a worker may be silent before its job is given to another.</param>
/// <param name="DefaultFinish">What a job that names no finish gets.</param>
/// <param name="UploadRetention">How long an upload waits for its next piece, or for its job.</param>
internal sealed record JobsSettings(TimeSpan Retention, TimeSpan TimeLimit, TimeSpan Lease, Finish DefaultFinish, TimeSpan UploadRetention)
{
    private static readonly TimeSpan ShortestLease = TimeSpan.FromSeconds(2);

    public static JobsSettings Read(IConfiguration configuration)
    {
        var settings = new JobsSettings(
            configuration.Duration("Jobs:Retention", TimeSpan.FromDays(7)),
            configuration.Duration("Jobs:TimeLimit", TimeSpan.FromMinutes(10), max: TimeSpan.FromDays(30)),
            configuration.Duration("Jobs:Lease", TimeSpan.FromSeconds(9), max: TimeSpan.FromHours(1)),
            configuration.Choice("Jobs:DefaultFinish", Finish.Auto),
            configuration.Duration("Uploads:Retention", TimeSpan.FromDays(1)));
        return settings.Lease >= ShortestLease ? settings : throw configuration.Wrong("Jobs:Lease", $"at least {ShortestLease}");
    }
}
