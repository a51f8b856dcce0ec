using System.Globalization;
using System.Net;
using System.Net.Http.Headers;
using System.Text;

namespace Deblur.Harness;

/// <summary>The requests of a resumable upload, one at a time. An upload is known by its path.</summary>
public static class Tus
{
    public static readonly (string, string) Version = ("Tus-Resumable", "1.0.0");

    public static Task<Answer> TryBeginUploadAsync(this ApiClient client, long length, string name = "photo.jpg") => client.SendAsync(
        HttpMethod.Post,
        "/v1/uploads",
        body: null,
        Version,
        ("Upload-Length", $"{length}"),
        ("Upload-Metadata", $"filename {Convert.ToBase64String(Encoding.UTF8.GetBytes(name))}"));

    public static async Task<string> BeginUploadAsync(this ApiClient client, long length, string name = "photo.jpg") =>
        (await client.TryBeginUploadAsync(length, name)).Expect(HttpStatusCode.Created).Headers["Location"];

    public static Task<Answer> AppendAsync(
        this ApiClient client, string upload, long offset, ReadOnlyMemory<byte> piece, params (string, string)[] headers) =>
        client.SendAsync(HttpMethod.Patch, upload, Piece(piece), [Version, ("Upload-Offset", $"{offset}"), .. headers]);

    public static HttpContent Piece(ReadOnlyMemory<byte> bytes) =>
        new ReadOnlyMemoryContent(bytes) { Headers = { ContentType = new MediaTypeHeaderValue("application/offset+octet-stream") } };

    public static Task<Answer> AskAboutUploadAsync(this ApiClient client, string upload) =>
        client.SendAsync(HttpMethod.Head, upload, body: null, Version);

    public static async Task<long> OffsetAsync(this ApiClient client, string upload) => long.Parse(
        (await client.AskAboutUploadAsync(upload)).Expect(HttpStatusCode.OK).Headers["Upload-Offset"], CultureInfo.InvariantCulture);

    public static Task<Answer> DeleteUploadAsync(this ApiClient client, string upload) =>
        client.SendAsync(HttpMethod.Delete, upload, body: null, Version);

    /// <summary>Sends a whole file.</summary>
    public static async Task<string> UploadAsync(this ApiClient client, byte[] file, int pieceBytes = int.MaxValue)
    {
        var upload = await client.BeginUploadAsync(file.Length);
        for (long start = 0; start < file.Length; start += pieceBytes)
        {
            var piece = file.AsMemory((int)start, (int)Math.Min(pieceBytes, file.Length - start));
            (await client.AppendAsync(upload, start, piece)).Expect(HttpStatusCode.NoContent);
        }

        return upload;
    }

    /// <summary>The form of a job on a finished upload.</summary>
    public static Form JobOn(string upload) => new Form().With("upload", upload.Split('/')[^1]).With("kernel", Jobs.Kernel);
}
