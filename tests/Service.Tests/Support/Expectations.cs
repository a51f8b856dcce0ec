using System.Net;
using System.Text.Json.Nodes;

namespace Deblur.Service.Tests.Support;

public static class Expectations
{
    /// <summary>Asserts that the answer is this problem, and that its detail mentions each of these.</summary>
    public static Answer IsProblem(this Answer answer, HttpStatusCode status, string code, params string[] mentions)
    {
        Assert.True(answer.Status == status, $"Expected {(int)status} {code}, and got {(int)answer.Status} {answer.Text}");
        Assert.StartsWith("application/problem+json", answer.Headers["Content-Type"]);
        Assert.Equal((code, (int)status), ((string?)answer.Json["code"], (int)answer.Json["status"]!));
        Assert.NotEmpty((string)answer.Json["detail"]!);
        Assert.All(mentions, mention => Assert.Contains(mention, (string?)answer.Json["detail"]));
        return answer;
    }

    public static JobState Succeeded(this JobState job)
    {
        Assert.True(job.Status == "succeeded", job.Json.ToJsonString());
        return job;
    }

    /// <summary>Starts an API, and a worker where that is a process of its own.</summary>
    public static async Task<ApiClient> StartAsync(this Deployment service, Store store, string? key = null)
    {
        if (store == Store.Postgres)
        {
            service.Launch("Worker");
        }

        return new ApiClient((await service.StartApiAsync()).Url, key);
    }

    /// <summary>Submits a job, and returns once a worker has it.</summary>
    public static async Task<JobState> StartAsync(this ApiClient client, Form form) =>
        await client.RunningAsync(await client.SubmitAsync(form));

    public static Task<JobState> RunningAsync(this ApiClient client, JobState job, int attempt = 1) =>
        client.UntilAsync(job, state => state.Status == "running" && state.Attempts == attempt);

    public static async Task<JsonNode> UsageAsync(this ApiClient client) => (await client.GetAsync("/v1/usage")).Expect(OK).Json;

    public static async Task<long> StoredBytesAsync(this ApiClient client) => (long)(await client.UsageAsync())["storedBytes"]!;

    public static async Task<string[]> ListAsync(this ApiClient client, string query = "") =>
        [.. (await client.GetAsync($"/v1/jobs{query}")).Expect(OK).Json["items"]!.AsArray().Select(job => (string)job!["id"]!)];
}
