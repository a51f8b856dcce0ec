using System.Net;
using System.Net.Http.Headers;
using System.Net.ServerSentEvents;
using System.Text;
using System.Text.Json.Nodes;

namespace Deblur.Harness;

/// <summary>An HTTP answer, read whole.</summary>
public sealed record Answer(HttpStatusCode Status, IReadOnlyDictionary<string, string> Headers, byte[] Bytes)
{
    public string Text => Encoding.UTF8.GetString(Bytes);

    public JsonNode Json => JsonNode.Parse(Bytes)!;

    public Answer Expect(params HttpStatusCode[] statuses) =>
        statuses.Contains(Status) ? this : throw new HttpRequestException($"{(int)Status}: {Text}", null, Status);

    public JobState Job => new(Expect(HttpStatusCode.OK, HttpStatusCode.Accepted).Json);
}

/// <summary>A job, as the API showed it once.</summary>
public sealed record JobState(JsonNode Json)
{
    public string Id => (string)Json["id"]!;

    public string Path => $"/v1/jobs/{Id}";

    public string Status => (string)Json["status"]!;

    public bool HasEnded => Status is not ("queued" or "running");

    public int Attempts => (int)Json["attempts"]!;

    public string? ErrorCode => (string?)Json["error"]?["code"];

    public double Seconds => (double)Json["metrics"]!["seconds"]!;

    public DateTimeOffset Time(string field) => (DateTimeOffset)Json[field]!;

    public string Link(string name) => (string)Json["links"]![name]!;
}

/// <summary>A client that knows only the public API.</summary>
public sealed class ApiClient(Uri url, string? key = null)
{
    public static readonly (string, string) Wait = ("Prefer", "wait=60");

    private static readonly HttpClient Http = new(new SocketsHttpHandler { UseProxy = false, AllowAutoRedirect = false })
    {
        Timeout = Eventually.Patience,
    };

    public Uri Url => url;

    public Task<Answer> GetAsync(string path, params (string, string)[] headers) => SendAsync(HttpMethod.Get, path, null, headers);

    public Task<Answer> PostAsync(Form form, params (string, string)[] headers) =>
        SendAsync(HttpMethod.Post, "/v1/jobs", form.ToContent(), headers);

    public Task<Answer> CancelAsync(JobState job) => SendAsync(HttpMethod.Post, $"{job.Path}/cancel");

    public Task<Answer> DeleteAsync(JobState job) => SendAsync(HttpMethod.Delete, job.Path);

    public async Task<JobState> SubmitAsync(Form form) => (await PostAsync(form)).Job;

    /// <summary>Submits a job and waits for its end.</summary>
    public async Task<JobState> RunAsync(Form form) => await EndOfAsync((await PostAsync(form, Wait)).Job);

    public async Task<JobState> RefreshAsync(JobState job) => (await GetAsync(job.Path)).Job;

    public async Task<byte[]> ResultAsync(JobState job) => (await GetAsync($"{job.Path}/result")).Expect(HttpStatusCode.OK).Bytes;

    public async Task<JobState> EndOfAsync(JobState job)
    {
        await Eventually.TrueAsync(async () => job.HasEnded || (job = (await GetAsync(job.Path, Wait)).Job).HasEnded, $"{job.Id} ends");
        return job;
    }

    /// <summary>The first of the job's events that meets a condition.</summary>
    public async Task<JobState> UntilAsync(JobState job, Func<JobState, bool> condition) =>
        await EventsAsync($"{job.Path}/events").FirstOrDefaultAsync(condition)
        ?? throw new InvalidOperationException($"It ended first: {(await GetAsync(job.Path)).Text}");

    public async IAsyncEnumerable<JobState> EventsAsync(string path)
    {
        using var patience = new CancellationTokenSource(Eventually.Patience);
        using var response = (await OpenAsync(HttpMethod.Get, path)).EnsureSuccessStatusCode();
        await foreach (var item in SseParser.Create(await response.Content.ReadAsStreamAsync()).EnumerateAsync(patience.Token))
        {
            yield return item.EventType == SseParser.EventTypeDefault
                ? new JobState(JsonNode.Parse(item.Data)!)
                : throw new InvalidDataException($"An event is named {item.EventType}.");
        }
    }

    public async Task<Answer> SendAsync(HttpMethod method, string path, HttpContent? body = null, params (string, string)[] headers)
    {
        using var response = await OpenAsync(method, path, body, headers);
        var all = response.Headers.NonValidated.Concat(response.Content.Headers.NonValidated)
            .ToDictionary(header => header.Key, header => header.Value.ToString(), StringComparer.OrdinalIgnoreCase);
        return new Answer(response.StatusCode, all, await response.Content.ReadAsByteArrayAsync());
    }

    /// <summary>Returns once the headers have come, leaving the body open.</summary>
    public async Task<HttpResponseMessage> OpenAsync(
        HttpMethod method, string path, HttpContent? body = null, params (string Name, string Value)[] headers)
    {
        using var request = new HttpRequestMessage(method, new Uri(url, path)) { Content = body };
        request.Headers.Authorization = key is null ? null : new AuthenticationHeaderValue("Bearer", key);
        foreach (var (name, value) in headers)
        {
            request.Headers.TryAddWithoutValidation(name, value);
        }

        return await Http.SendAsync(request, HttpCompletionOption.ResponseHeadersRead);
    }
}
