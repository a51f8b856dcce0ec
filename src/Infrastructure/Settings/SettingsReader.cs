using System.Globalization;

namespace Deblur.Infrastructure.Settings;

/// <summary>A setting is wrong, and the process cannot start. The message says what to change.</summary>
internal sealed class SettingsException(string message) : Exception(message);

/// <summary>A setting that is probably not what the operator meant. Each one that is registered is logged at the start.</summary>
internal sealed record SettingDoubt(string Advice);

/// <summary>Reads settings strictly. An empty value is an absent one, as Compose passes a variable that is not set.</summary>
internal static class SettingsReader
{
    // TimeSpan.Parse would take "600" and "24:00:00" for days.
    private static readonly string[] DurationFormats = [@"h\:m\:s", @"h\:m\:s\.FFFFFFF", @"d\.h\:m\:s", @"d\.h\:m\:s\.FFFFFFF"];
    private static readonly TimeSpan LongestDuration = TimeSpan.FromDays(36_500);

    public static string? Text(this IConfiguration configuration, string key) =>
        string.IsNullOrWhiteSpace(configuration[key]) ? null : configuration[key]!.Trim();

    public static List<string> TextList(this IConfiguration configuration, string key) =>
        configuration.Text(key) is null
            ? [.. configuration.GetSection(key).GetChildren().Select(item => configuration.Text(item.Path)).OfType<string>()]
            : throw configuration.Wrong(key, $"a list: set {Name(key)}__0, {Name(key)}__1 and so on");

    public static bool Switch(this IConfiguration configuration, string key, bool fallback = false) =>
        configuration.Text(key) is not { } text ? fallback
        : bool.TryParse(text, out var on) ? on
        : throw configuration.Wrong(key, "true or false");

    public static T Choice<T>(this IConfiguration configuration, string key, T fallback)
        where T : struct, Enum =>
        configuration.Text(key) is not { } text ? fallback
        : Enum.GetNames<T>().Contains(text, StringComparer.OrdinalIgnoreCase) ? Enum.Parse<T>(text, ignoreCase: true)
        : throw configuration.Wrong(key, $"one of {string.Join(", ", Enum.GetNames<T>()).ToLowerInvariant()}");

    /// <returns>Null if it is not set.</returns>
    public static double? Number(this IConfiguration configuration, string key) =>
        configuration.Text(key) is not { } text ? null
        : double.TryParse(text, NumberStyles.AllowDecimalPoint, CultureInfo.InvariantCulture, out var value)
            && double.IsFinite(value) && value > 0 ? value
        : throw configuration.Wrong(key, "a number above zero, with a point for decimals");

    public static int Count(this IConfiguration configuration, string key, int fallback, int max = int.MaxValue) =>
        (int)configuration.Amount(key, fallback, max);

    public static long Amount(this IConfiguration configuration, string key, long fallback, long max = long.MaxValue) =>
        configuration.Text(key) is not { } text ? fallback
        : long.TryParse(text, NumberStyles.None, CultureInfo.InvariantCulture, out var value) && value >= 1 && value <= max ? value
        : throw configuration.Wrong(key, $"a whole number from 1 to {max}");

    public static TimeSpan Duration(this IConfiguration configuration, string key, TimeSpan fallback, TimeSpan? max = null)
    {
        if (configuration.Text(key) is not { } text)
        {
            return fallback;
        }

        if (!TimeSpan.TryParseExact(text, DurationFormats, CultureInfo.InvariantCulture, out var value) || value <= TimeSpan.Zero)
        {
            throw configuration.Wrong(key, "a time above zero as [days.]hours:minutes:seconds, such as 00:10:00 or 7.00:00:00");
        }

        return value <= (max ?? LongestDuration) ? value : throw configuration.Wrong(key, $"at most {max ?? LongestDuration}");
    }

    /// <summary>Shows the value, so it is not for secrets.</summary>
    public static SettingsException Wrong(this IConfiguration configuration, string key, string expected) =>
        new($"{Name(key)} is '{configuration[key]}', and must be {expected}.");

    /// <summary>The spelling in the environment.</summary>
    public static string Name(string key) => key.Replace(":", "__", StringComparison.Ordinal);
}
