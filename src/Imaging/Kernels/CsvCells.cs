using System.Globalization;
using System.Text.RegularExpressions;

namespace Deblur.Imaging.Kernels;

/// <summary>Cuts lines into cells, and reads a cell's number, however the program that wrote them spells these.</summary>
internal static partial class CsvCells
{
    private const char Spaces = ' ';

    /// <summary>The separator of a line of weights. Semicolons, tabs and spaces leave the comma free to mark decimals.</summary>
    public static char Separator(string line)
    {
        var bare = Quoted().Replace(line, "0").Trim().TrimEnd(';');
        return bare.Contains(';') ? ';'
            : bare.Contains(',') && !bare.Split(',').Any(cell => cell.Trim().Any(char.IsWhiteSpace)) ? ','
            : bare.Contains('\t') && !bare.Split('\t').Any(cell => cell.Trim().Contains(' ')) ? '\t'
            : line.Contains(';') && !bare.Any(char.IsWhiteSpace) ? ';'
            : Spaces;
    }

    /// <summary>The cells, without their quotes and without the empty ones at the end.</summary>
    public static string[] Split(string line, char separator)
    {
        List<string> cells = [];
        var (start, quoted) = (0, false);
        line = line.TrimEnd().TrimEnd(';') + separator;
        for (var i = 0; i < line.Length; i++)
        {
            quoted ^= line[i] == '"';
            if (i == line.Length - 1 || (!quoted && (separator == Spaces ? char.IsWhiteSpace(line[i]) : line[i] == separator)))
            {
                cells.Add(line[start..i].Trim().Trim('"').Trim());
                start = i + 1;
            }
        }

        return [.. cells.Take(cells.FindLastIndex(cell => cell.Length > 0) + 1).Where(cell => separator != Spaces || cell.Length > 0)];
    }

    /// <summary>Null for a word; NaN for the ways in which programs say that a number is missing.</summary>
    public static double? Number(string cell) =>
        double.TryParse(cell.Replace(',', '.').Replace('\u2212', '-'), NumberStyles.Float, CultureInfo.InvariantCulture, out var value)
            ? value
            : Missing().IsMatch(cell) ? double.NaN : null;

    /// <summary>Whether the mark in a cell such as 1,234 could as well group thousands.</summary>
    public static bool MayGroupThousands(string cell) => Grouped().IsMatch(cell);

    [GeneratedRegex("\"[^\"]*\"")]
    private static partial Regex Quoted();

    [GeneratedRegex(@"^([+-]?inf|n/?a|null|none|#.*)$", RegexOptions.IgnoreCase)]
    private static partial Regex Missing();

    [GeneratedRegex(@"^[1-9][0-9]{0,2}[.,][0-9]{3}$")]
    private static partial Regex Grouped();
}
