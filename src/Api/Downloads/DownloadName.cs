using System.Text;
using Microsoft.Net.Http.Headers;

namespace Deblur.Api.Downloads;

/// <summary>Offers a name for saving a download, made from the user's own but harmless as a path and in a header.</summary>
internal static class DownloadName
{
    private const int LongestStem = 60;
    private const string Unsafe = "\"*:<>?|";

    public static void Set(HttpResponse response, string uploadedName, string ending)
    {
        var name = uploadedName[(uploadedName.LastIndexOfAny(['/', '\\']) + 1)..];
        var runes = Path.GetFileNameWithoutExtension(name).EnumerateRunes().Take(LongestStem);
        var stem = string.Concat(runes.Select(rune => IsSafe(rune) ? rune : new Rune('_'))).Trim('.', ' ');
        var disposition = new ContentDispositionHeaderValue("inline");
        disposition.SetHttpFileName((stem.Length > 0 ? stem : "picture") + ending);
        response.Headers.ContentDisposition = disposition.ToString();
    }

    private static bool IsSafe(Rune rune) => !Rune.IsControl(rune) && !(rune.IsAscii && Unsafe.Contains((char)rune.Value));
}
