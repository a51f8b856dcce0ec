using System.Text;
using System.Text.RegularExpressions;

namespace Deblur.Service.Tests.Operating;

[Collection(nameof(Services))]
public class StartupTests(Services services)
{
    [Theory]
    [InlineData("Api", "ASPNETCORE_URLS", "http://0.0.0.0:0", "Auth__AllowAnonymous=true")]
    [InlineData("Api", "Kestrel__Endpoints__Public__Url", "http://*:0", "Auth__Keys__")]
    [InlineData("Api", "ASPNETCORE_URLS", "5080", "http://localhost:5080")]
    [InlineData("Api", "Jobs__TimeLimit", "600", "Jobs__TimeLimit is '600'")]
    [InlineData("Api", "Jobs__Retention", "24:00:00", "7.00:00:00")]
    [InlineData("Api", "Worker__Concurrency", "0", "Worker__Concurrency is '0'")]
    [InlineData("Api", "Limits__MaxUploadBytes", "100MB", "a whole number")]
    [InlineData("Api", "Auth__Keys__alice", " ", "Auth__Keys__alice is empty")]
    [InlineData("Api", "Auth__Key__alice", "password@", "Did you mean Auth__Keys__")]
    [InlineData("Api", "Storage__S3__AccessKey", "password@", "must be set together")]
    [InlineData("Api", "Auth__Jwt__Audience", "deblur", "must be set together")]
    [InlineData("Api", "Cors__Origins", "https://app.example", "Cors__Origins__0")]
    [InlineData("Api", "Webhooks__Secret", "not base64!", "base64")]
    [InlineData("Api", "ConnectionStrings__Postgres", "postgres://user:password@127.0.0.1/deblur", "Host=")]
    [InlineData("Worker", "Worker__Threads", "2", "ConnectionStrings__Postgres")]
    public async Task A_wrong_setting_stops_the_start_with_one_line(string project, string setting, string value, string advice)
    {
        await using var service = Deployment.Embedded();

        var process = service.Launch(project, (setting, value));

        Assert.Equal(1, await process.ExitCodeAsync());
        Assert.Contains(advice, Assert.Single(process.Log.Split('\n', StringSplitOptions.RemoveEmptyEntries)));
        Assert.DoesNotContain("password@", process.Log);
    }

    [Theory, BothStores]
    public async Task By_default_a_worker_is_ready_and_takes_jobs_only_after_a_warm_up_that_leaves_no_trace(Store store)
    {
        await using var service = await services.DeployAsync(store, ("Deblur__WarmUp", ""));
        var api = await service.StartApiAsync();
        var worker = store == Store.Embedded ? api : await service.StartWorkerAsync();
        var (client, health) = (new ApiClient(api.Url), new ApiClient(worker.Url));
        (await health.GetAsync("/health/ready")).Expect(ServiceUnavailable);

        var job = (await client.RunAsync(Jobs.Quick)).Succeeded();

        (await health.GetAsync("/health/ready")).Expect(OK);
        await Task.WhenAll(api.LoggedAsync("Warmed up"), worker.LoggedAsync($"Job {job.Id} ended"));
        Assert.Matches($"(?s)Warmed up.*Job {job.Id} started", worker.Log);
        var metrics = Encoding.UTF8.GetString((await client.GetAsync("/metrics")).Bytes).Split('\n');
        Assert.Contains("deblur_queue_length 0", metrics);
        Assert.Matches(@"outcome=""deblurred""} 1$", Assert.Single(metrics, line => Regex.IsMatch(line, "^deblur_jobs_total.* [1-9]")));
    }

    [Fact]
    public async Task A_database_that_refuses_us_stops_the_start()
    {
        await using var service = Deployment.Embedded();
        var asNobody = services.Postgres.ConnectionString("postgres").Replace("Username=deblur", "Username=nobody");

        var worker = service.Launch("Worker", ("ConnectionStrings__Postgres", asNobody));

        Assert.Equal(1, await worker.ExitCodeAsync());
        Assert.Matches("Deblur cannot start.*nobody", worker.Log);
    }

    [Fact]
    public async Task A_pooler_that_refuses_the_password_stops_the_start()
    {
        await using var pooler = await Pooler.StartAsync(services.Postgres);
        await using var service = Deployment.Embedded();

        var worker = service.Launch("Worker", ("ConnectionStrings__Postgres", pooler.ConnectionString("a-wrong-password")));

        Assert.Equal(1, await worker.ExitCodeAsync());
        Assert.Matches("Deblur cannot start.*08P01.*authentication failed", worker.Log);
    }

    [Fact]
    public async Task A_terminal_gets_plain_lines_with_the_pages_address_and_with_doubts_about_settings()
    {
        await using var service = Deployment.Embedded(("Webhooks__Secret", "whsec_YQ=="), ("Jobs__Priority", "high"));

        // The program script gives a command a terminal.
        var api = service.Launch(["script", "--quiet", "--command", $"exec dotnet '{Repository.Program("Api")}'", "/dev/null"]);

        await (await api.ListeningAsync()).LoggedAsync($"Open {api.Url} in a browser");
        Assert.DoesNotContain("{\"", api.Log);
        Assert.Matches("warn.*Webhooks__Secret has under 24 bytes", api.Log);
        Assert.Matches("warn.*Jobs__Priority", api.Log);
    }

    [Theory]
    [InlineData("false")]
    [InlineData("true")]
    public async Task With_no_authentication_only_the_machines_own_pages_and_programs_are_served(string forwardedHeaders)
    {
        await using var service = Deployment.Embedded(
            ("Cors__Origins__0", "http://localhost:3000/"), ("ASPNETCORE_FORWARDEDHEADERS_ENABLED", forwardedHeaders));
        var api = await service.StartApiAsync();
        var client = new ApiClient(api.Url);

        (string, string)[] foreign =
            [("Host", "site.example"), ("Host", "localhost.site.example"), ("Origin", "https://site.example"), ("Origin", "null")];
        foreach (var header in foreign)
        {
            (await client.GetAsync("/v1/jobs", header)).IsProblem(Forbidden, "foreign_request");
        }

        foreach (var header in new[] { "Forwarded", "X-Forwarded-For", "x-forwarded-host", "X-Forwarded-Proto", "X-Real-IP" })
        {
            (await client.GetAsync("/v1/jobs", (header, "127.0.0.1"))).IsProblem(Forbidden, "foreign_request", "proxy", "Auth__Keys__");
        }

        (string, string)[] own =
            [("Host", "localhost:1"), ("Host", "[::1]"), ("Origin", api.Url.OriginalString), ("Origin", "http://localhost:3000")];
        foreach (var header in own)
        {
            (await client.GetAsync("/v1/jobs", header)).Expect(OK);
        }

        (await client.GetAsync("/metrics")).Expect(OK);
        var page = (await client.GetAsync("/")).Expect(OK);
        Assert.StartsWith("default-src 'self'; img-src 'self' blob:;", page.Headers["Content-Security-Policy"]);
        await using var receiver = await LoopbackServer.StartAsync();
        (await client.PostAsync(Jobs.Quick.With("webhookUrl", receiver.Url)))
            .IsProblem(UnprocessableEntity, "invalid_webhook", "Webhooks__Secret");
    }

    [Fact]
    public async Task Anonymous_use_on_purpose_answers_to_any_name_and_site_up_to_the_request_limit()
    {
        await using var service = Deployment.Embedded(
            ("Auth__AllowAnonymous", "true"),
            ("Limits__RequestsPerMinute", "3"),
            ("Cors__Origins__0", "https://app.example"),
            ("Cors__Origins__1", "*"));
        var client = new ApiClient((await service.StartApiAsync()).Url);
        (string, string)[] proxied = [("Host", "deblur.example"), ("X-Forwarded-Proto", "https"), ("Origin", "https://other.example")];

        var answers = await Task.WhenAll(Enumerable.Range(0, 4).Select(_ => client.GetAsync("/v1/jobs", proxied)));

        Assert.All(answers, answer => Assert.Equal("*", answer.Headers["Access-Control-Allow-Origin"]));
        var refused = Assert.Single(answers, answer => answer.Status != OK);
        Assert.Equal("60", refused.IsProblem(TooManyRequests, "too_many_requests").Headers["Retry-After"]);
        (await client.GetAsync("/health/ready")).Expect(OK);
    }
}
