using Deblur.Infrastructure.Settings;
using Microsoft.AspNetCore.Builder;

namespace Deblur.Infrastructure.Hosting;

/// <summary>Catches misspelt settings, which configuration would silently ignore. The API and the worker accept each other's.</summary>
internal static class SettingNames
{
    private const int MostEdits = 2;

    /// <summary>Those that end in a colon take more parts, such as an owner or an index.</summary>
    public static IReadOnlyList<string> All { get; } =
    [
        "ConnectionStrings:Postgres", "Deblur:DataDirectory", "Deblur:WarmUp",
        "Storage:S3:Bucket", "Storage:S3:ServiceUrl", "Storage:S3:Region", "Storage:S3:AccessKey", "Storage:S3:SecretKey",
        "Worker:Threads", "Worker:Concurrency", "Worker:MemoryBytes", "Worker:ExpressLanes",
        "Jobs:Retention", "Jobs:TimeLimit", "Jobs:Lease", "Jobs:DefaultFinish", "Uploads:Retention",
        "Auth:Keys:", "Auth:Jwt:Authority", "Auth:Jwt:Audience", "Auth:AdminKey", "Auth:AllowAnonymous", "Auth:LinkLifetime",
        "Cors:Origins:", "Webhooks:Secret", "Webhooks:AllowedHosts:",
        "Limits:MaxUploadBytes", "Limits:MaxPixels", "Limits:MaxQueuedJobs", "Limits:RequestsPerMinute", "Limits:MaxStreams",
        "Limits:MaxUploads", "Limits:UploadIdleTime", "Limits:MaxDownloads", "Limits:MaxStoredBytes", "Limits:MaxMegapixelsPerDay",
        "Limits:Owners:",
    ];

    public static void CheckSettingNames(this WebApplicationBuilder builder)
    {
        foreach (var doubt in Check(builder.Configuration))
        {
            builder.Services.AddSingleton(doubt);
        }
    }

    /// <returns>A doubt for each unknown name in one of our sections. No value is shown, since any may be a secret.</returns>
    /// <exception cref="SettingsException">A name is nearly one of ours.</exception>
    public static List<SettingDoubt> Check(IConfiguration configuration)
    {
        List<SettingDoubt> doubts = [];

        // A name with no section is some other program's variable.
        foreach (var key in configuration.AsEnumerable().Select(entry => entry.Key).Where(key => key.Contains(':')).Order())
        {
            if (configuration.Text(key) is null || All.Any(known => Matches(key, known)))
            {
                continue;
            }

            var (nearest, edits) = All.Select(known => (known, Edits: Edits(key, known))).MinBy(candidate => candidate.Edits);
            if (edits <= MostEdits)
            {
                var meant = SettingsReader.Name(nearest) + (nearest.EndsWith(':') ? "…" : "");
                throw new SettingsException($"There is no setting {SettingsReader.Name(key)}. Did you mean {meant}?");
            }

            if (All.Any(known => known.StartsWith(key[..(key.IndexOf(':') + 1)], StringComparison.OrdinalIgnoreCase)))
            {
                doubts.Add(new SettingDoubt($"There is no setting {SettingsReader.Name(key)}, so it is ignored."));
            }
        }

        return doubts;
    }

    // A list that is given as one value is refused by its reader, with better advice.
    private static bool Matches(string key, string known) =>
        key.Equals(known.TrimEnd(':'), StringComparison.OrdinalIgnoreCase)
        || (known.EndsWith(':') && key.StartsWith(known, StringComparison.OrdinalIgnoreCase));

    // Separators count for nothing, so that one underscore in place of two is caught. A list's name is compared without its last parts.
    private static int Edits(string key, string known)
    {
        string[] readings = known.EndsWith(':')
            ? [key, key[..key.LastIndexOf(':')], key[..key.LastIndexOfAny([':', '_'])], string.Join(':', key.Split(':')[..2])]
            : [key];
        return readings.Min(reading => Spelling.Edits(Letters(reading), Letters(known)));
    }

    private static string Letters(string name) => string.Concat(name.Where(char.IsLetterOrDigit)).ToUpperInvariant();
}
