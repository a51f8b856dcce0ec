using Deblur.Api.Access;
using Deblur.Infrastructure.Settings;

namespace Deblur.Api.Limits;

/// <summary>The limits for everybody, and those that single owners have in their place.</summary>
internal sealed class LimitsSettings
{
    private const string OwnersSection = "Limits:Owners";

    // Settings have no letter case.
    private readonly Dictionary<string, Allowance> _byOwner = new(StringComparer.OrdinalIgnoreCase);

    public LimitsSettings(IConfiguration configuration, AccessSettings access)
    {
        Common = Allowance.Read(configuration, key => key);
        UploadIdleTime = configuration.Duration("Limits:UploadIdleTime", TimeSpan.FromMinutes(1), max: TimeSpan.FromHours(1));

        // A token's subject may have colons of its own, so a name is all that comes before the limit's.
        var keys = configuration.GetSection(OwnersSection).AsEnumerable().Select(entry => entry.Key)
            .Where(key => configuration.Text(key) is not null);
        foreach (var own in keys.GroupBy(NameIn, StringComparer.OrdinalIgnoreCase))
        {
            var allowance = ReadOwn(configuration, own.Key, [.. own]);
            if (CallerNamed(own.Key, access) is { } caller)
            {
                _byOwner[caller.Owner] = allowance;
            }
            else
            {
                Doubts.Add(new SettingDoubt($"Limits__Owners__{own.Key} is ignored, because there is no such owner in Auth__Keys."));
            }
        }
    }

    public Allowance Common { get; }

    /// <summary>How long an upload or a download may stand still.</summary>
    public TimeSpan UploadIdleTime { get; }

    public List<SettingDoubt> Doubts { get; } = [];

    public Allowance For(Caller caller) => _byOwner.GetValueOrDefault(caller.Owner, Common);

    private static string NameIn(string key) => key.LastIndexOf(':') > OwnersSection.Length
        ? key[(OwnersSection.Length + 1)..key.LastIndexOf(':')]
        : throw new SettingsException(
            $"{SettingsReader.Name(key)} needs an owner and a limit, as in Limits__Owners__alice__MaxStoredBytes.");

    private static Allowance ReadOwn(IConfiguration configuration, string name, List<string> keys)
    {
        var unread = keys.ToHashSet(StringComparer.OrdinalIgnoreCase);
        var allowance = Allowance.Read(configuration, common =>
        {
            var own = $"{OwnersSection}:{name}:{ConfigurationPath.GetSectionKey(common)}";
            return unread.Remove(own) ? own : common;
        });
        return unread.FirstOrDefault() is { } unknown
            ? throw new SettingsException(
                $"There is no setting {SettingsReader.Name(unknown)}. An owner can have any of the Limits but UploadIdleTime.")
            : allowance;
    }

    private static Caller? CallerNamed(string name, AccessSettings access) =>
        access.KeysByOwner.ContainsKey(name.ToLowerInvariant()) ? Caller.WithKey(name)
        : access.Jwt is not null ? Caller.WithToken(name)
        : name.Equals(Caller.Anonymous.Owner, StringComparison.OrdinalIgnoreCase) ? Caller.Anonymous
        : null;
}
