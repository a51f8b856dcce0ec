using Deblur.Infrastructure.Jobs;
using Deblur.Infrastructure.Storage;

namespace Deblur.Infrastructure.Usage;

/// <summary>What an owner has used.</summary>
/// <param name="Owner">As jobs store it.</param>
/// <param name="Today">The day that it was read on, in UTC.</param>
/// <param name="Days">Those of the last <see cref="UsageReader.Days"/> on which the owner used anything.</param>
/// <param name="StoredBytes">Of jobs, and of uploads that wait for theirs.</param>
internal sealed record OwnerUsage(string Owner, DateOnly Today, IReadOnlyList<UsageDay> Days, long StoredBytes);

internal sealed class UsageReader(Database database)
{
    /// <summary>How many days are reported, today included.</summary>
    public const int Days = 30;

    private static DateOnly Today => DateOnly.FromDateTime(Job.Now());

    public async Task<OwnerUsage> ReadAsync(string owner) => (await ReadAsync([owner]))[0];

    /// <summary>Of the owners who have ever had a job or who have an upload, in the order of their names.</summary>
    public async Task<List<OwnerUsage>> ListAsync(string? after, int limit)
    {
        await using var db = database.Open();
        var owners = db.UsageDays.Select(usage => usage.Owner).Union(db.Uploads.Select(upload => upload.Owner));
#pragma warning disable CA1310 // The database compares them, by the same rule as it sorts them.
        var later = after is null ? owners : owners.Where(owner => owner.CompareTo(after) > 0);
#pragma warning restore CA1310
        return await ReadAsync(await later.OrderBy(owner => owner).Take(limit).ToListAsync());
    }

    /// <summary>An upload counts with its whole length from the start.</summary>
    /// <remarks>It is one statement, so that an upload that becomes a job's picture meanwhile is counted once.</remarks>
    public static Task<long> StoredBytesAsync(DeblurContext db, string owner) => db.Jobs
        .Where(job => job.Owner == owner)
        .Select(job => job.StoredBytes)
        .Concat(db.Uploads.WaitingOf(owner).Select(upload => upload.Length))
        .SumAsync();

    public static Task<long> PixelsTodayAsync(DeblurContext db, string owner)
    {
        var today = Today;
        return db.UsageDays.Where(usage => usage.Owner == owner && usage.Day == today).SumAsync(usage => usage.Pixels);
    }

    private async Task<List<OwnerUsage>> ReadAsync(List<string> owners)
    {
        await using var db = database.Open();
        var today = Today;
        var before = today.AddDays(-Days);
        var days = await db.UsageDays.Where(usage => owners.Contains(usage.Owner) && usage.Day > before).ToListAsync();
        List<OwnerUsage> all = [];
        foreach (var owner in owners)
        {
            all.Add(new OwnerUsage(owner, today, days.FindAll(usage => usage.Owner == owner), await StoredBytesAsync(db, owner)));
        }

        return all;
    }
}
