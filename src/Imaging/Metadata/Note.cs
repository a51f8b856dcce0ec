using System.Text;
using System.Text.Unicode;

namespace Deblur.Imaging.Metadata;

/// <summary>Text under a keyword, as PNG has it. A JPEG's comment is one too.</summary>
internal sealed record Note(string Keyword, string Text)
{
    public const string Title = "Title", Author = "Author", Description = "Description", Copyright = "Copyright", Comment = "Comment";
    public const string Keywords = "Keywords";

    /// <summary>For fields whose encoding is seldom stated, or seldom obeyed.</summary>
    public static string Decode(ReadOnlySpan<byte> text) =>
        (Utf8.IsValid(text) ? Encoding.UTF8 : Encoding.Latin1).GetString(text).TrimEnd('\0');
}
