using System.Text;
using System.Text.RegularExpressions;
using Deblur.Imaging.Formats;
using Microsoft.Net.Http.Headers;

namespace Deblur.Api.Downloads;

/// <summary>Names for saving a download, made from the user's own but harmless as a path and in a header.</summary>
internal static partial class DownloadName
{
    // File systems take 255, and an ending follows.
    private const int MostStemBytes = 200;
    private const string Unsafe = "\"*:<>?|";

    public static void Set(HttpResponse response, string uploadedName, string ending, string disposition = "inline")
    {
        var header = new ContentDispositionHeaderValue(disposition);
        header.SetHttpFileName(Stem(uploadedName) + ending);
        response.Headers.ContentDisposition = header.ToString();
    }

    /// <summary>The uploaded name, with the extension of <paramref name="format"/> and a number if it is already taken.</summary>
    /// <param name="uploadedName">The client's text.</param>
    /// <param name="format">The result's.</param>
    /// <param name="taken">Starts empty, and is passed again for each entry of one archive.</param>
    public static string InArchive(string uploadedName, PictureFormat format, HashSet<string> taken)
    {
        var (stem, own) = (Stem(uploadedName), Path.GetExtension(uploadedName));
        var extension = PictureFormats.FromExtension(own) == format && Ascii.IsValid(own) ? own : format.Extension();

        // Windows and macOS take names that differ only in their case for one.
        return Enumerable.Range(1, taken.Count + 1)
            .Select(number => number == 1 ? stem + extension : $"{stem} ({number}){extension}")
            .First(name => taken.Add(name.ToUpperInvariant()));
    }

    private static string Stem(string uploadedName)
    {
        var name = Path.GetFileNameWithoutExtension(uploadedName[(uploadedName.LastIndexOfAny(['/', '\\']) + 1)..]);
        var bytes = 0;
        var runes = name.EnumerateRunes().TakeWhile(rune => (bytes += rune.Utf8SequenceLength) <= MostStemBytes);
        var stem = string.Concat(runes.Select(rune => IsSafe(rune) ? rune : new Rune('_'))).Trim('.', ' ');
        return stem.Length == 0 ? "picture" : WindowsDevice().IsMatch(stem) ? $"_{stem}" : stem;
    }

    // The two ranges change the direction of text, which can disguise the extension.
    private static bool IsSafe(Rune rune) =>
        !Rune.IsControl(rune)
        && rune.Value is not (>= 0x202A and <= 0x202E or >= 0x2066 and <= 0x2069)
        && !(rune.IsAscii && Unsafe.Contains((char)rune.Value));

    [GeneratedRegex(@"^(CON|PRN|AUX|NUL|COM\d|LPT\d) *(\.|$)", RegexOptions.IgnoreCase)]
    private static partial Regex WindowsDevice();
}
