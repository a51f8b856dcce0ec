using System.Buffers.Text;
using System.Text;
using Deblur.Api.Errors;

namespace Deblur.Api.Uploads;

/// <summary>The header Upload-Metadata: pairs with commas between them, each a key, a space and a value in base64.</summary>
internal static class TusMetadata
{
    private const int LongestHeader = 4096;

    /// <summary>The value of <c>filename</c>; or of <c>name</c>, which Uppy sends; or nothing.</summary>
    /// <exception cref="DeblurException">The header is malformed.</exception>
    public static string FileNameIn(string? header)
    {
        // It is sent back as a header, which can hold only these characters.
        if (header?.Length > LongestHeader || header.AsSpan().ContainsAnyExceptInRange(' ', '~'))
        {
            throw Malformed();
        }

        var values = new Dictionary<string, string>();
        foreach (var pair in (header ?? "").Split(',', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries))
        {
            var (key, encoded) = pair.Split(' ') switch
            {
                [var alone] => (alone, ""),
                [var first, var second] when Base64.IsValid(second) => (first, second),
                _ => throw Malformed(),
            };
            if (!values.TryAdd(key, Encoding.UTF8.GetString(Convert.FromBase64String(encoded))))
            {
                throw Malformed();
            }
        }

        return PartName.Storable(values.GetValueOrDefault("filename") ?? values.GetValueOrDefault("name") ?? "");
    }

    private static DeblurException Malformed() => new(
        Problems.MalformedRequest,
        $"Upload-Metadata must be at most {LongestHeader} characters, as 'key base64,key base64' with no key twice.");
}
