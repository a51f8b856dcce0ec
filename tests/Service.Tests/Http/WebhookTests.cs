using System.Text.Json.Nodes;
using StandardWebhooks;

namespace Deblur.Service.Tests.Http;

[Collection(nameof(Services))]
public class WebhookTests(Services services)
{
    [Theory, BothStores]
    public async Task A_call_is_signed_and_is_made_again_after_a_failure(Store store)
    {
        var service = await services.OnAsync(store);
        var calls = 0;
        await using var receiver = await LoopbackServer.StartAsync(context =>
        {
            context.Response.StatusCode = ++calls == 1 ? 500 : 204;
            return Task.CompletedTask;
        });

        var job = await service.NewOwner().RunAsync(Jobs.Quick.With("webhookUrl", $"{receiver.Url}/hook"));

        await Eventually.TrueAsync(() => service.Deployment.Log.Contains($"The webhook of job {job.Id} was delivered"));
        var received = receiver.Requests.ToArray();
        Assert.Equal(2, received.Length);
        Assert.Equal(received[0].Headers["webhook-id"], received[1].Headers["webhook-id"]);
        Assert.True(received[1].At - received[0].At >= TimeSpan.FromSeconds(1.9));
        Assert.All(received, Verify);
        Assert.ThrowsAny<Exception>(() => Verify(received[1] with { Body = [.. received[1].Body, 32] }));
        var payload = JsonNode.Parse(received[1].Text)!;
        Assert.Equal("job.succeeded", (string?)payload["type"]);
        (await service.Stranger.GetAsync(new JobState(payload["data"]!).Link("result"))).Expect(OK);
    }

    [Theory, BothStores]
    public async Task A_cancelled_job_calls_too(Store store)
    {
        var client = (await services.OnAsync(store)).NewOwner();
        await using var receiver = await LoopbackServer.StartAsync();

        await client.CancelAsync(await client.SubmitAsync(Jobs.Endless.With("webhookUrl", receiver.Url)));

        await Eventually.TrueAsync(() => !receiver.Requests.IsEmpty);
        Assert.Equal("job.cancelled", (string?)JsonNode.Parse(receiver.Requests.Single().Text)!["type"]);
    }

    [Fact]
    public async Task A_local_host_that_is_not_listed_is_refused_at_once()
    {
        var client = (await services.OnAsync(Store.Embedded)).NewOwner();
        await using var receiver = await LoopbackServer.StartAsync();

        var answer = await client.PostAsync(Jobs.Quick.With("webhookUrl", receiver.Url.Replace("127.0.0.1", "localhost")));

        answer.IsProblem(UnprocessableEntity, "invalid_webhook", "Webhooks__AllowedHosts");
    }

    // By a library that knows the standard and not our code.
    private static void Verify(Received call) =>
        new StandardWebhook(RunningService.WebhookSecret, WebhookConfigurationOptions.StandardWebhooks).Verify(call.Text, call.Headers);
}
