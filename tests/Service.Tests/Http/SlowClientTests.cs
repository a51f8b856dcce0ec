using System.Globalization;
using System.Net.Sockets;
using System.Text;
using System.Text.Json.Nodes;

namespace Deblur.Service.Tests.Http;

[Collection(nameof(Outages))]
public class SlowClientTests(Services services)
{
    // Kestrel's own patience is five seconds, and it looks once a second.
    private static readonly TimeSpan Stall = TimeSpan.FromSeconds(7);

    [Fact]
    public async Task An_upload_that_stalls_and_goes_on_is_accepted()
    {
        var service = await services.OnAsync(Store.Embedded);
        using var form = Jobs.Quick.ToContent();
        var body = await form.ReadAsByteArrayAsync();
        var headers = $"X-Api-Key: {service.NewKey()}\r\nContent-Type: {form.Headers.ContentType}";
        using var connection = await BeginAsync(service, headers, body.Length);

        await connection.GetStream().WriteAsync(body.AsMemory(..200));
        await Task.Delay(Stall);
        await connection.GetStream().WriteAsync(body.AsMemory(200..));

        using var answer = new StreamReader(connection.GetStream());
        Assert.StartsWith("HTTP/1.1 202", await answer.ReadLineAsync());
    }

    [Fact]
    public async Task An_early_refusal_says_its_length_so_that_a_proxy_need_not_wait_for_the_connection_to_close()
    {
        var service = await services.OnAsync(Store.Embedded);

        using var connection = await BeginAsync(service, "X-Api-Key: a-wrong-key", length: 4_000_000);

        using var answer = new StreamReader(connection.GetStream(), Encoding.Latin1);
        List<string> head = [];
        while (await answer.ReadLineAsync() is { Length: > 0 } line)
        {
            head.Add(line);
        }

        var length = Assert.Single(head, line => line.StartsWith("Content-Length: ", StringComparison.Ordinal)).Split(' ')[1];
        var body = new char[int.Parse(length, CultureInfo.InvariantCulture)];
        await answer.ReadBlockAsync(body);
        Assert.Equal("unauthorized", (string?)JsonNode.Parse(new string(body))!["code"]);
    }

    // In HTTP/1.0, as nginx speaks to its upstream by default.
    private static async Task<TcpClient> BeginAsync(RunningService service, string headers, int length)
    {
        var connection = new TcpClient();
        await connection.ConnectAsync(service.Url.Host, service.Url.Port);
        var head = $"POST /v1/jobs HTTP/1.0\r\nHost: {service.Url.Authority}\r\n{headers}\r\nContent-Length: {length}\r\n\r\n";
        await connection.GetStream().WriteAsync(Encoding.ASCII.GetBytes(head));
        return connection;
    }
}
