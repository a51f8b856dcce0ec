using System.Text.Json.Nodes;
using Deblur.Api.Webhooks;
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
    public async Task A_receiver_that_answers_410_is_not_called_again()
    {
        var service = await services.OnAsync(Store.Postgres);
        await using var receiver = await StartReceiverAsync(status: 410);

        var job = await service.NewOwner().RunAsync(Jobs.Quick.With("webhookUrl", receiver.Url));

        await Eventually.TrueAsync(async () => await DueAtAsync(service, job) is null);
        Assert.Single(receiver.Requests);
    }

    [Theory]
    [InlineData("600", 600)]
    [InlineData("Fri, 01 Jan 2100 00:00:00 GMT", 36_000)]
    public async Task A_receiver_that_asks_for_time_gets_it_up_to_the_longest_delay(string retryAfter, int seconds)
    {
        var service = await services.OnAsync(Store.Postgres);
        await using var receiver = await LoopbackServer.StartAsync(context =>
        {
            (context.Response.StatusCode, context.Response.Headers.RetryAfter) = (429, retryAfter);
            return Task.CompletedTask;
        });

        var job = await service.NewOwner().RunAsync(Jobs.Quick.With("webhookUrl", receiver.Url));

        await Eventually.TrueAsync(async () => await DueAtAsync(service, job) > DateTime.UtcNow.AddMinutes(5));
        var delay = await DueAtAsync(service, job) - Assert.Single(receiver.Requests).At.UtcDateTime;
        Assert.InRange(delay!.Value.TotalSeconds, seconds - 1, seconds + 10);
    }

    [Fact]
    public async Task Calls_to_a_failing_receiver_grow_further_apart_and_end_with_the_ninth()
    {
        const int Minute = 60, Hour = 3_600, SlackSeconds = 10;
        var service = await services.OnAsync(Store.Postgres);
        await using var receiver = await StartReceiverAsync(status: 500);
        var job = await service.NewOwner().RunAsync(Jobs.Quick.With("webhookUrl", receiver.Url));

        // The first delay passes by itself. Each later one is read, and then skipped.
        var calls = 1;
        foreach (var seconds in new[] { 10, Minute, 5 * Minute, 30 * Minute, 2 * Hour, 5 * Hour, 10 * Hour })
        {
            calls++;
            await Eventually.TrueAsync(() => receiver.Requests.Count == calls);
            var expected = receiver.Requests.Last().At.UtcDateTime.AddSeconds(seconds);
            await Eventually.TrueAsync(
                async () => (await DueAtAsync(service, job) - expected)?.TotalSeconds is > -1 and < SlackSeconds, $"due in {seconds} s");
            await service.Deployment.SqlAsync($"UPDATE jobs SET webhook_due_at = finished_at WHERE id = '{job.Id}'");
        }

        await Eventually.TrueAsync(async () => await DueAtAsync(service, job) is null);
        Assert.Equal(9, receiver.Requests.Count);
    }

    [Fact]
    public async Task One_owners_silent_receiver_does_not_hold_up_anothers_call()
    {
        const int Apis = 2;
        var service = await services.OnAsync(Store.Postgres);
        var release = new TaskCompletionSource();
        await using var silent = await LoopbackServer.StartAsync(_ => release.Task);
        await using var healthy = await LoopbackServer.StartAsync();
        var first = await service.NewOwner().RunAsync(Jobs.Quick.With("webhookUrl", silent.Url));
        try
        {
            await service.Deployment.SqlAsync($"""
                INSERT INTO jobs
                SELECT copy.* FROM jobs, generate_series(1, 1000) AS n, jsonb_populate_record(
                    jobs, jsonb_build_object('id', md5(n::text)::uuid, 'webhook_due_at', finished_at)) AS copy
                WHERE jobs.id = '{first.Id}'
                """);
            await Eventually.TrueAsync(() => silent.Requests.Count >= WebhookSender.MostForOneOwner);

            await service.NewOwner().RunAsync(Jobs.Quick.With("webhookUrl", healthy.Url));

            await Eventually.TrueAsync(() => !healthy.Requests.IsEmpty);
            Assert.InRange(silent.Requests.Count, WebhookSender.MostForOneOwner, Apis * WebhookSender.MostForOneOwner);
        }
        finally
        {
            await service.Deployment.SqlAsync($"DELETE FROM jobs WHERE webhook_url = '{silent.Url}/'");
            release.SetResult();
        }
    }

    [Fact]
    public async Task A_local_host_that_is_not_listed_is_refused_at_once()
    {
        var client = (await services.OnAsync(Store.Embedded)).NewOwner();
        await using var receiver = await LoopbackServer.StartAsync();

        var answer = await client.PostAsync(Jobs.Quick.With("webhookUrl", receiver.Url.Replace("127.0.0.1", "localhost")));

        answer.IsProblem(UnprocessableEntity, "invalid_webhook", "Webhooks__AllowedHosts");
    }

    private static Task<LoopbackServer> StartReceiverAsync(int status) => LoopbackServer.StartAsync(context =>
    {
        context.Response.StatusCode = status;
        return Task.CompletedTask;
    });

    private static async Task<DateTime?> DueAtAsync(RunningService service, JobState job) =>
        await service.Deployment.SqlAsync($"SELECT webhook_due_at FROM jobs WHERE id = '{job.Id}'") as DateTime?;

    // By a library that knows the standard and not our code.
    private static void Verify(Received call) =>
        new StandardWebhook(RunningService.WebhookSecret, WebhookConfigurationOptions.StandardWebhooks).Verify(call.Text, call.Headers);
}
