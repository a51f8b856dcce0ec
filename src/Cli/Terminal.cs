using System.Diagnostics;

namespace Deblur.Cli;

internal static class Terminal
{
    /// <summary>A file's name can hold line breaks, escape sequences and changes of direction, which must not reach the screen.</summary>
    public static string Printable(string text) => string.Concat(text.Select(letter => Spelling.IsUnprintable(letter) ? '?' : letter));

    /// <summary>Deblurs into memory under a progress bar, if standard error is a terminal. The result is written in its turn.</summary>
    public static (byte[] Picture, DeblurReport Report) DeblurWithProgress(
        string label, byte[] image, DeblurFileOptions options, Turn turn, CancellationToken cancellation)
    {
        using var bar = Console.IsErrorRedirected ? null : new ProgressBar(Printable(label), turn);
        using var picture = new MemoryStream();
        var report = FileDeblurrer.Deblur(image, picture, options, bar, cancellation);
        return (picture.Length == picture.Capacity ? picture.GetBuffer() : picture.ToArray(), report);
    }

    /// <summary>Rows of cells, in columns as wide as their longest.</summary>
    public static void WriteTable(TextWriter writer, List<string[]> rows)
    {
        int[] widths = [.. rows[0].Select((_, column) => rows.Max(row => row[column].Length))];
        rows.ForEach(row => writer.WriteLine(Printable(string.Join("  ", row.Select((cell, i) => cell.PadRight(widths[i]))).TrimEnd())));
    }

    private sealed class ProgressBar(string label, Turn turn) : IProgress<DeblurProgress>, IDisposable
    {
        private const int Cells = 24;
        private const int UsualColumns = 80;
        private static readonly TimeSpan Redraw = TimeSpan.FromMilliseconds(80);

        private readonly int _columns = (Console.WindowWidth > 1 ? Console.WindowWidth : UsualColumns) - 1;
        private long _drawnAt;

        public void Report(DeblurProgress value)
        {
            if (Stopwatch.GetElapsedTime(_drawnAt) >= Redraw)
            {
                _drawnAt = Stopwatch.GetTimestamp();
                var bar = new string('#', (int)(value.Fraction * Cells)).PadRight(Cells, '-');
                Draw($"[{bar}] {value.Fraction * 100,3:0}% {value.Stage,-10} {label}");
            }
        }

        public void Dispose() => Draw("");

        // Until its turn, the line belongs to the input before.
        private void Draw(string line) => Console.Error.Write(turn.HasCome ? $"\r{line.PadRight(_columns)[.._columns]}\r" : "");
    }
}
