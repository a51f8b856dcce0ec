using System.Net;
using Deblur.Api.Webhooks;

namespace Deblur.Service.Tests.Http;

/// <summary>The resolver is fake and gives only loopback, so nothing is sent anywhere but to the test's own listener.</summary>
public class WebhookGuardTests
{
    private const string Host = "hooks.example";

    [Theory]
    [InlineData("127.0.0.1")]
    [InlineData("::ffff:127.0.0.1")]
    public async Task A_name_that_resolves_to_a_private_address_is_not_called(string address)
    {
        await using var receiver = await LoopbackServer.StartAsync();
        using var client = Client(address, allowed: "another.example");

        var refusal = await Assert.ThrowsAsync<HttpRequestException>(() => SendAsync(client, receiver));

        Assert.Contains("not public", refusal.Message);
        Assert.Empty(receiver.Requests);
    }

    [Fact]
    public async Task A_listed_host_is_called_at_the_address_resolved_and_its_redirect_is_not_followed()
    {
        await using var receiver = await LoopbackServer.StartAsync(context =>
        {
            (context.Response.StatusCode, context.Response.Headers.Location) = (307, "/elsewhere");
            return Task.CompletedTask;
        });
        using var client = Client("127.0.0.1", allowed: Host.ToUpperInvariant());

        Assert.Equal(TemporaryRedirect, await SendAsync(client, receiver));
        Assert.Equal("/hook", Assert.Single(receiver.Requests).Path);
    }

    // Only sorted, never connected to.
    [Theory]
    [InlineData(false, "0.0.0.0 10.1.2.3 100.64.0.1 127.255.0.1 169.254.0.1 172.16.0.1 172.31.255.255 192.168.1.1 198.18.0.1 224.0.0.1")]
    [InlineData(false, "255.255.255.255 :: ::1 ::10.0.0.1 ::ffff:10.0.0.1 64:ff9b::a00:1 2001::1 2002:a00:1:: fd00::1 fe80::1 ff02::1")]
    [InlineData(true, "11.0.0.1 100.128.0.1 172.32.0.1 192.169.0.1 223.255.255.1 ::ffff:11.0.0.1 2001:200::1 2a00::1")]
    public void Addresses_are_sorted_into_public_and_not(bool isPublic, string addresses) =>
        Assert.All(addresses.Split(' '), address => Assert.Equal(isPublic, PublicAddress.Is(IPAddress.Parse(address))));

    private static WebhookClient Client(string address, string allowed) =>
        new(new WebhookSettings([1, 2, 3], [allowed]), (_, _) => Task.FromResult(new[] { IPAddress.Parse(address) }));

    private static async Task<HttpStatusCode> SendAsync(WebhookClient client, LoopbackServer receiver) =>
        (await client.SendAsync(new Uri($"{receiver.Url.Replace("127.0.0.1", Host)}/hook"), "msg_1", "{}", CancellationToken.None)).Status;
}
