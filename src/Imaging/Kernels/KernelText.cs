using System.Text;
using System.Text.RegularExpressions;
using Deblur.Imaging.Formats;

namespace Deblur.Imaging.Kernels;

/// <summary>A line of a kernel's file, with its number from 1.</summary>
internal readonly record struct TextLine(int Number, string Text);

/// <summary>From the bytes of a text file to the lines that may hold weights.</summary>
internal static partial class KernelText
{
    // Room for the largest kernel at full precision in UTF-16, twice over.
    private const int MostBytes = 8 << 20;
    private const int MostLines = 16 * Kernel.MaxSize;
    private const int LongestLine = 256 * Kernel.MaxSize;

    public static List<TextLine> Lines(byte[] bytes)
    {
        if (bytes.Length > MostBytes)
        {
            throw TooLarge($"{MostBytes >> 20} MB");
        }

        List<TextLine> lines = [];
        using var reader = new StreamReader(new MemoryStream(bytes), GuessEncoding(bytes), detectEncodingFromByteOrderMarks: true);
        for (var number = 1; reader.ReadLine() is { } raw; number++)
        {
            // Ctrl-Z ends files from DOS, and a byte-order mark can be doubled.
            var line = raw.Trim('\u001A', '\uFEFF');
            if (line.Any(letter => letter is < ' ' and not '\t'))
            {
                var kind = Signatures.Describe(bytes.AsSpan(0, Math.Min(bytes.Length, Signatures.Length)));
                throw KernelRefusals.Invalid(
                    $"The kernel's file is {(kind == "text" ? "not plain text" : kind)}. Save it as CSV, or as a picture.");
            }

            if (number > MostLines || line.Length > LongestLine)
            {
                throw TooLarge($"{MostLines} lines of {LongestLine} characters");
            }

            if (!BlankOrComment().IsMatch(line))
            {
                lines.Add(new TextLine(number, line));
            }
        }

        return lines;
    }

    // UTF-16 without a byte-order mark shows by its zeros. Digits are the same in UTF-8 and in every code page.
    private static Encoding GuessEncoding(byte[] bytes) => bytes switch
    {
        [not 0, 0, ..] => Encoding.Unicode,
        [0, not 0, ..] => Encoding.BigEndianUnicode,
        _ => Encoding.UTF8,
    };

    private static DeblurException TooLarge(string limit) => new(
        ErrorCodes.KernelTooLarge,
        $"The kernel's file has more than {limit}. The limit of a kernel is {Kernel.MaxSize} x {Kernel.MaxSize}.");

    // A spreadsheet's error, such as #DIV/0!, is a cell and not a comment.
    [GeneratedRegex("""^(?>[\s,;"]*)$|^(?>[\s"]*)(#(?!N/A|DIV/0|VALUE!|NUM!|REF!|NAME\?|NULL!|#+[,;\t])|%|//|```|sep=)""")]
    private static partial Regex BlankOrComment();
}
