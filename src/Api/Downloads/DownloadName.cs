using System.Text;
using System.Text.RegularExpressions;
using Deblur.Api.Requests;
using Deblur.Imaging.Formats;
using Microsoft.Net.Http.Headers;

namespace Deblur.Api.Downloads;

/// <summary>Names for saving a download, made from the user's own but harmless as a path and in a header.</summary>
internal static partial class DownloadName
{
    // File systems take names of 255 bytes, which must also hold a label and an ending.
    private const int MostStemBytes = 200;
    private const int MostLabelBytes = 36;
    private const string Unsafe = "\"*/:<>?\\|";

    private static readonly char[] Separators = ['/', '\\'];

    public static RequestParameter Label { get; } = RequestParameter.Text(
        "label", $"Up to {MostLabelBytes} bytes to put into the file's name, to tell it from others: v2 gives street.v2.deblurred.jpg.");

    public static void Set(HttpResponse response, string uploadedName, string ending, string disposition = "inline")
    {
        var label = Harmless(Label.Read(response.HttpContext.Request) ?? "", MostLabelBytes);
        var header = new ContentDispositionHeaderValue(disposition);
        header.SetHttpFileName(Stem(uploadedName) + (label.Length == 0 ? "" : $".{label}") + ending);
        response.Headers.ContentDisposition = header.ToString();
    }

    /// <summary>The uploaded name, with the extension of <paramref name="format"/> and a number if it is already taken.</summary>
    /// <param name="uploadedName">The client's text.</param>
    /// <param name="format">The result's.</param>
    /// <param name="taken">Starts empty, and is passed again for each entry of one archive.</param>
    /// <param name="keepFolders">Whether the folders in the name are kept, as a path that cannot leave the archive.</param>
    public static string InArchive(string uploadedName, PictureFormat format, HashSet<string> taken, bool keepFolders = false)
    {
        var (path, own) = ((keepFolders ? Folders(uploadedName) : "") + Stem(uploadedName), Path.GetExtension(uploadedName));
        var extension = PictureFormats.FromExtension(own) == format && Ascii.IsValid(own) ? own : format.Extension();

        // Windows and macOS take names that differ only in their case for one.
        return Enumerable.Range(1, taken.Count + 1)
            .Select(number => number == 1 ? path + extension : $"{path} ({number}){extension}")
            .First(name => taken.Add(name.ToUpperInvariant()));
    }

    // A folder that is named like a picture gets a mark, since a file of that name could not stand beside it.
    private static string Folders(string uploadedName) => string.Concat(uploadedName.Split(Separators)[..^1]
        .Select(folder => Harmless(folder, MostStemBytes))
        .Where(folder => folder.Length > 0)
        .Select(folder => NoDevice(folder) + (PictureFormats.FromExtension(Path.GetExtension(folder)) is null ? "/" : "_/")));

    private static string Stem(string uploadedName)
    {
        var stem = Harmless(Path.GetFileNameWithoutExtension(uploadedName.Split(Separators)[^1]), MostStemBytes);
        return stem.Length == 0 ? "picture" : NoDevice(stem);
    }

    // Trimming the dots leaves nothing of "." and "..".
    private static string Harmless(string text, int mostBytes)
    {
        var bytes = 0;
        var runes = text.EnumerateRunes().TakeWhile(rune => (bytes += rune.Utf8SequenceLength) <= mostBytes);
        return string.Concat(runes.Select(rune => IsSafe(rune) ? rune : new Rune('_'))).Trim('.', ' ');
    }

    private static string NoDevice(string name) => WindowsDevice().IsMatch(name) ? $"_{name}" : name;

    // The two ranges change the direction of text, which can disguise the extension.
    private static bool IsSafe(Rune rune) =>
        !Rune.IsControl(rune)
        && rune.Value is not (>= 0x202A and <= 0x202E or >= 0x2066 and <= 0x2069)
        && !(rune.IsAscii && Unsafe.Contains((char)rune.Value));

    [GeneratedRegex(@"^(CON|PRN|AUX|NUL|COM\d|LPT\d) *(\.|$)", RegexOptions.IgnoreCase)]
    private static partial Regex WindowsDevice();
}
