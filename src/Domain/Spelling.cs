namespace Deblur;

/// <summary>Helps with a mistyped name.</summary>
internal static class Spelling
{
    private const int LongestQuote = 60;

    /// <summary>The known name that is the fewest edits from <paramref name="typed"/>.</summary>
    public static string Nearest(string typed, IEnumerable<string> known) =>
        known.MinBy(name => Edits(Shorten(typed).ToUpperInvariant(), name.ToUpperInvariant())) ?? "";

    /// <summary>A user's text for a message: in quotes, on one line, and not too long.</summary>
    public static string Quote(string typed) => $"'{string.Concat(Shorten(typed).Select(c => char.IsControl(c) ? ' ' : c))}'";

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
