using System.Net.Sockets;
using System.Text;

namespace Deblur.Service.Tests.Support;

/// <summary>A request that sends the beginning of a far longer form, and then stays silent with its connection open.</summary>
public sealed class UnfinishedUpload : IDisposable
{
    // Enough to satisfy Kestrel's least average rate for longer than a test's patience.
    private const int UsualBytesSent = 100_000;

    private readonly TcpClient _connection = new();

    public static async Task<UnfinishedUpload> BeginAsync(
        Uri api, string key, int declaredBytes = 2 * UsualBytesSent, int sentBytes = UsualBytesSent, bool chunked = false)
    {
        var framing = chunked ? $"Transfer-Encoding: chunked\r\n\r\n{declaredBytes:x}\r\n" : $"Content-Length: {declaredBytes}\r\n\r\n";
        var head = $"POST /v1/jobs HTTP/1.1\r\nHost: {api.Authority}\r\nX-Api-Key: {key}\r\n"
            + $"Content-Type: multipart/form-data; boundary=b\r\n{framing}"
            + "--b\r\nContent-Disposition: form-data; name=image; filename=photo.jpg\r\n\r\n";
        var upload = new UnfinishedUpload();
        await upload._connection.ConnectAsync(api.Host, api.Port);
        await upload._connection.GetStream().WriteAsync(Encoding.ASCII.GetBytes(head));
        await upload._connection.GetStream().WriteAsync(new byte[sentBytes]);
        return upload;
    }

    /// <returns>The first line of the answer; null if the connection ends without one.</returns>
    public async Task<string?> StatusLineAsync()
    {
        using var reader = new StreamReader(_connection.GetStream(), leaveOpen: true);
        try
        {
            return await reader.ReadLineAsync().WaitAsync(Eventually.Patience);
        }
        catch (IOException)
        {
            return null;
        }
    }

    public void Dispose() => _connection.Dispose();
}
