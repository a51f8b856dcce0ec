using System.Diagnostics.CodeAnalysis;
using System.Text.RegularExpressions;
using Microsoft.Net.Http.Headers;

namespace Deblur.Api.Uploads;

/// <summary>The names in a form part's Content-Disposition.</summary>
/// <param name="Field">The form field.</param>
/// <param name="File">The file's name, which is only ever text; null if the part has none.</param>
internal sealed partial record PartName(string Field, string? File)
{
    private const int LongestFileName = 255;

    /// <returns>Null if the header names no field.</returns>
    public static PartName? Parse(string? header)
    {
        if (ContentDispositionHeaderValue.TryParse(header, out var parsed) && parsed.Name.HasValue)
        {
            var file = parsed.FileNameStar.Value ?? Unescape(parsed.FileName.Value);
            return new PartName(HeaderUtilities.RemoveQuotes(parsed.Name).ToString(), Storable(file));
        }

        // Some clients put quotes and backslashes into a name just as they are.
        return Unescaped().Match(header ?? "") is { Success: true } loose
            ? new PartName(loose.Groups["field"].Value, Storable(Unescape(loose.Groups["file"].Value)))
            : null;
    }

    /// <summary>A client's name for a file, as it is kept. PostgreSQL's text holds neither a NUL nor half a surrogate pair.</summary>
    [return: NotNullIfNotNull(nameof(name))]
    public static string? Storable(string? name) =>
        name is null ? null : string.Concat(name.Replace('\0', '\uFFFD').EnumerateRunes().Take(LongestFileName));

    // Browsers write the first three, and older clients the last two.
    private static string? Unescape(string? name) =>
        name?.Replace("%22", "\"").Replace("%0D", "\r").Replace("%0A", "\n").Replace("\\\"", "\"").Replace(@"\\", @"\");

    [GeneratedRegex("""; *name="(?<field>[^"]*)"; *filename="(?<file>.*)" *$""", RegexOptions.IgnoreCase | RegexOptions.Singleline)]
    private static partial Regex Unescaped();
}
