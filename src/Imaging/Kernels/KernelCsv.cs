using Deblur.Imaging.Formats;

namespace Deblur.Imaging.Kernels;

/// <summary>Reads rows of weights as spreadsheets, MATLAB, NumPy and pandas save them. What is ambiguous is refused.</summary>
internal static class KernelCsv
{
    private sealed record Row(int Line, string Text, string[] Cells);

    public static double[][] Read(byte[] bytes, List<Notice> notices)
    {
        var lines = KernelText.Lines(bytes);
        if (lines.Count == 0)
        {
            throw KernelRefusals.Invalid("The kernel's file is empty. It needs rows of weights.");
        }

        // The last line cannot be a title.
        var separator = CsvCells.Separator(lines[^1].Text);
        var width = CsvCells.Split(lines[^1].Text, separator).Length;
        var rows = lines.Select(line => new Row(line.Number, line.Text, CsvCells.Split(line.Text, separator))).ToList();
        rows = [.. rows.SkipLast(1).SkipWhile(row => IsTitle(row, width)), rows[^1]];
        if (width == 1 && separator != ',' && rows.Find(row => CsvCells.Separator(row.Text) == ',') is { } split)
        {
            throw KernelRefusals.Invalid(
                $"The kernel may have ragged rows, or one column with decimal commas: line {split.Line} has a comma, and line "
                + $"{rows[^1].Line} has one weight. Give every row as many weights, and write them with decimal points.");
        }

        rows = DropLabels(DropEmptyColumns(rows), notices);

        KernelRefusals.CheckSize(rows[0].Cells.Length, rows.Count);
        var weights = rows.Select((row, y) => Weights(row, y, rows[0].Cells.Length)).ToArray();
        CheckUnambiguous(rows, separator);
        return weights;
    }

    // A first row with one mistyped weight is an error, not a title.
    private static bool IsTitle(Row row, int width)
    {
        var words = row.Cells.Count(cell => cell.Length > 0 && CsvCells.Number(cell) is null);
        var numbers = row.Cells.Count(cell => CsvCells.Number(cell) is not null);
        var opening = row.Cells.FirstOrDefault(cell => cell.Length > 0);
        var opensWithWord = opening is [not ((>= '0' and <= '9') or '.' or '-' or '+' or '['), ..];
        return words > 0 && opensWithWord && (numbers == 0 || row.Cells.Length != width || words > numbers);
    }

    private static List<Row> DropEmptyColumns(List<Row> rows)
    {
        var empty = rows.Min(row => row.Cells.TakeWhile(cell => cell.Length == 0).Count());
        return rows.ConvertAll(row => row with { Cells = row.Cells[empty..] });
    }

    // pandas numbers the columns and rows. Counting numbers are labels where the corner is empty, or where the rest sums to 1.
    private static List<Row> DropLabels(List<Row> rows, List<Notice> notices)
    {
        var (top, body) = (rows[0].Cells, rows[1..]);
        var (labels, rest) =
            top is ["", .. var columns] && Counts(columns) && Counts(FirstColumn(body)) ? ("row and column", WithoutFirstColumn(body))
            : Counts(top) && SumsToOne(body) ? ("row", body)
            : Counts(FirstColumn(rows)) && SumsToOne(WithoutFirstColumn(rows)) ? ("column", WithoutFirstColumn(rows))
            : (null, rows);
        if (labels is not null)
        {
            notices.Add(FileNotices.KernelLabelsRemoved.With(
                $"The kernel's first {labels} only counted 0, 1, 2 or 1, 2, 3, and was left out as labels."));
        }

        return rest;

        static string[] FirstColumn(List<Row> rows) => [.. rows.Select(row => row.Cells.FirstOrDefault(""))];

        static List<Row> WithoutFirstColumn(List<Row> rows) => rows.ConvertAll(row => row with { Cells = [.. row.Cells.Skip(1)] });

        static bool Counts(string[] cells) =>
            cells is ["0" or "1", _, _, ..] && cells.Index().All(cell => cell.Item == $"{cell.Index + cells[0][0] - '0'}");

        static bool SumsToOne(List<Row> rows) => IsOne(rows.SelectMany(row => row.Cells)) && rows.Any(row => row.Cells.Any(HasMark));
    }

    private static double[] Weights(Row row, int y, int width)
    {
        var weights = Array.ConvertAll(row.Cells, cell => CsvCells.Number(cell) ?? double.NaN);
        if (Array.FindIndex(weights, weight => !double.IsFinite(weight)) is >= 0 and var x)
        {
            var fault = row.Cells[x].Length == 0 ? "empty. Write 0 for no weight" : $"{Spelling.Quote(row.Cells[x])}, not a finite number";
            throw KernelRefusals.Invalid($"The kernel's weight in row {y + 1}, column {x + 1} (line {row.Line}) is {fault}.");
        }

        return weights.Length > 0 && weights.Length == width ? weights : throw KernelRefusals.Invalid(
            $"The kernel's rows are ragged: row {y + 1} (line {row.Line}) has {weights.Length} weights, and row 1 has {width}.");
    }

    private static void CheckUnambiguous(List<Row> rows, char separator)
    {
        var cells = rows.SelectMany(row => row.Cells, (row, text) => (row.Line, Text: text)).ToList();
        var marked = cells.FindAll(cell => HasMark(cell.Text));
        var comma = marked.Find(cell => cell.Text.Contains(','));
        if (comma.Text is not null && marked.Exists(cell => cell.Text.Contains('.')))
        {
            throw KernelRefusals.Invalid(
                $"The kernel has both points and commas in its numbers, as {Where(comma)}. Use one mark, for decimals only.");
        }

        // Beside whole numbers in the hundreds, 1,234 is more likely a thousand than one. Between commas, a point is a decimal point.
        if ((comma.Text is not null || separator == ';')
            && marked.Count > 0
            && marked.TrueForAll(cell => CsvCells.MayGroupThousands(cell.Text))
            && cells.Exists(cell => !HasMark(cell.Text) && CsvCells.Number(cell.Text) >= 10))
        {
            throw KernelRefusals.Invalid(
                $"The kernel's {Where(marked[0])} may have decimals or thousands. Save it without thousands separators.");
        }

        if (separator == ',' && rows is [{ Cells.Length: 2 }, _, ..] && marked.Count == 0 && rows.TrueForAll(row => row.Cells[0] == "0")
            && IsOne(rows.Select(row => string.Join('.', row.Cells))))
        {
            throw KernelRefusals.Invalid(
                "The kernel may be two columns, or one with decimal commas. Write its weights with decimal points.");
        }

        static string Where((int Line, string Text) cell) => $"{Spelling.Quote(cell.Text)} on line {cell.Line}";
    }

    private static bool HasMark(string cell) => cell.AsSpan().ContainsAny('.', ',');

    private static bool IsOne(IEnumerable<string> cells) => Math.Abs(cells.Sum(cell => CsvCells.Number(cell) ?? double.NaN) - 1) < 0.02;
}
