namespace Deblur;

/// <summary>Helps with a mistyped name.</summary>
internal static class Spelling
{
    private const int LongestQuote = 60;

    // A name is near if the edits to it are at most this share of the longer one's letters.
    private const double NearShare = 1.0 / 3;

    // Fewer letters than this begin or end too many names.
    private const int ShortestPart = 4;

    /// <summary>"Did you mean" where a known name is near. Otherwise it lists them all.</summary>
    /// <param name="typed">The unknown name.</param>
    /// <param name="known">The names that exist.</param>
    /// <param name="plural">What they are, such as "fields".</param>
    public static string Hint(string typed, IReadOnlyList<string> known, string plural) =>
        Near(typed, known) is { } meant ? $"Did you mean '{meant}'?" : $"The {plural} are {string.Join(", ", known)}.";

    /// <summary>The known name that <paramref name="typed"/> misspells, shortens or lengthens; null where there is none.</summary>
    public static string? Near(string typed, IEnumerable<string> known)
    {
        var letters = Letters(Shorten(typed));
        return known.Where(name => IsNear(letters, Letters(name))).MinBy(name => Edits(letters, Letters(name)));
    }

    /// <summary>A user's text for a message: in quotes, on one line, and not too long.</summary>
    public static string Quote(string typed) => $"'{string.Concat(Shorten(typed).Select(c => IsUnprintable(c) ? ' ' : c))}'";

    /// <summary>Whether it could break a line, drive a terminal, or make the text around it run the other way.</summary>
    public static bool IsUnprintable(char letter) => char.IsControl(letter)
        || letter is '\u061C' or '\u200E' or '\u200F' or (>= '\u2028' and <= '\u202E') or (>= '\u2066' and <= '\u2069');

    private static string Letters(string name) => string.Concat(name.Where(char.IsLetterOrDigit)).ToUpperInvariant();

    private static bool IsNear(string typed, string name)
    {
        var (shorter, longer) = typed.Length < name.Length ? (typed, name) : (name, typed);
        var isPart = shorter.Length >= ShortestPart
            && (longer.StartsWith(shorter, StringComparison.Ordinal) || longer.EndsWith(shorter, StringComparison.Ordinal));
        var edits = Edits(typed, name);
        var isSwap = edits == 2 && typed.Order().SequenceEqual(name.Order());
        return isPart || isSwap || edits <= NearShare * longer.Length;
    }

    private static string Shorten(string text) =>
        text.Length <= LongestQuote ? text : string.Concat(text.EnumerateRunes().Take(LongestQuote)) + "…";

    /// <summary>Levenshtein's distance, one row at a time.</summary>
    public static int Edits(string from, string to)
    {
        var row = Enumerable.Range(0, to.Length + 1).ToArray();
        foreach (var letter in from)
        {
            var diagonal = row[0]++;
            for (var j = 1; j <= to.Length; j++)
            {
                var replace = diagonal + (letter == to[j - 1] ? 0 : 1);
                (diagonal, row[j]) = (row[j], Math.Min(replace, 1 + Math.Min(row[j], row[j - 1])));
            }
        }

        return row[^1];
    }
}
