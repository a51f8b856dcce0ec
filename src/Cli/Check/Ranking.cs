using System.Text.Json;

namespace Deblur.Cli;

/// <summary>The table of checks, with the most blurred picture first.</summary>
internal static class Ranking
{
    private static readonly BlurVerdict[] WorstFirst =
        [BlurVerdict.Blurred, BlurVerdict.PartlyBlurred, BlurVerdict.Sharp, BlurVerdict.Featureless];

    public static void Print(TextWriter writer, IEnumerable<(string Input, CheckSummary Check)> rows)
    {
        var ranked = rows
            .OrderBy(row => Array.IndexOf(WorstFirst, row.Check.Verdict))
            .ThenByDescending(row => row.Check.Verdict == BlurVerdict.Blurred ? row.Check.Size : row.Check.Share)
            .ThenByDescending(row => row.Check.Blurred);
        Terminal.WriteTable(writer, [["verdict", "blurred", "kind", "size", "share", "input"], .. ranked.Select(Cells)]);
    }

    private static string[] Cells((string Input, CheckSummary Check) row)
    {
        var (verdict, blurred, kind, size, share) = row.Check;
        string[] blur = kind is null ? ["-", "-"] : [Name(kind), $"{size} px"];
        return [Name(verdict), $"{blurred:0.00}", .. blur, $"{share:0%}", row.Input];

        static string Name(Enum value) => JsonNamingPolicy.CamelCase.ConvertName(value.ToString());
    }
}
