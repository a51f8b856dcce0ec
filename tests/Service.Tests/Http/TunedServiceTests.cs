namespace Deblur.Service.Tests.Http;

/// <summary>A process with settings that the shared service cannot have: express lanes, another default finish, short times.</summary>
public sealed class TunedService : IAsyncLifetime
{
    public Deployment Deployment { get; } = Deployment.Embedded(
        ("Auth__Keys__alice", "her-key"),
        ("Auth__Keys__bob", "his-key"),
        ("Worker__Threads", "1"),
        ("Jobs__DefaultFinish", "PLAIN"),
        ("Uploads__Retention", "00:00:03"),
        ("Limits__UploadIdleTime", "00:00:04"),
        ("Limits__Owners__bob__MaxDownloads", "1"));

    public ApiClient Alice { get; private set; } = null!;

    public ApiClient Bob { get; private set; } = null!;

    public async Task InitializeAsync()
    {
        var url = (await Deployment.StartApiAsync()).Url;
        (Alice, Bob) = (new ApiClient(url, "her-key"), new ApiClient(url, "his-key"));
    }

    public async Task DisposeAsync() => await Deployment.DisposeAsync();
}

[Collection(nameof(Outages))]
public class TunedServiceTests(TunedService service) : IClassFixture<TunedService>
{
    // More than the buffers of a connection hold.
    private static readonly Form Large = Form.Of(Jobs.Padded(16_000_000)).With("kernel", Jobs.Kernel);

    [Fact]
    public async Task A_check_and_anothers_small_job_run_beside_a_long_job_and_its_owners_small_one_waits_its_turn()
    {
        var holding = await service.Alice.StartAsync(Jobs.Endless);
        JobState[] waiting = [await service.Alice.SubmitAsync(Jobs.Quick), await service.Bob.SubmitAsync(Jobs.Endless)];

        (await service.Bob.RunAsync(Jobs.Quick)).Succeeded();
        (await service.Alice.RunAsync(CheckTests.CheckOf(Jobs.Picture(64, 48)))).Succeeded();

        var others = await Task.WhenAll(
            service.Alice.RefreshAsync(holding), service.Alice.RefreshAsync(waiting[0]), service.Bob.RefreshAsync(waiting[1]));
        Assert.Equal(["running", "queued", "queued"], others.Select(job => job.Status));
        await Task.WhenAll(service.Bob.DeleteAsync(waiting[1]), service.Alice.DeleteAsync(holding));
        (await service.Alice.EndOfAsync(waiting[0])).Succeeded();
    }

    [Fact]
    public async Task The_operators_default_finish_is_for_jobs_that_name_none()
    {
        JobState[] jobs = [await service.Alice.RunAsync(Jobs.Quick), await service.Alice.RunAsync(Jobs.Quick.With("finish", "auto"))];

        Assert.Equal(["plain", "learned"], jobs.Select(job => (string?)job.Json["finish"]));
    }

    [Fact]
    public async Task An_upload_that_expires_is_erased_from_the_disk()
    {
        var secret = Guid.NewGuid().ToByteArray();
        var upload = await service.Alice.UploadAsync(secret);
        Assert.True(IsOnDisk());

        await Eventually.TrueAsync(() => !IsOnDisk());

        (await service.Alice.AskAboutUploadAsync(upload)).Expect(NotFound);

        bool IsOnDisk() => Directory.GetFiles(service.Deployment.DataDirectory, "deblur.db*")
            .Any(file => File.ReadAllBytes(file).AsSpan().IndexOf(secret) >= 0);
    }

    [Fact]
    public async Task Downloads_in_progress_are_limited_and_one_that_stalls_loses_its_place()
    {
        var job = await service.Bob.RunAsync(Large);
        var theirs = await service.Alice.RunAsync(Jobs.Quick);

        using var stalled = await service.Bob.OpenAsync(HttpMethod.Get, job.Link("original"));

        (await service.Bob.GetAsync(job.Link("result"))).IsProblem(TooManyRequests, "too_many_downloads");
        (await service.Alice.GetAsync(theirs.Link("result"))).Expect(OK);
        await Eventually.TrueAsync(async () => (await service.Bob.GetAsync(job.Link("result"))).Status == OK);
        await Assert.ThrowsAsync<HttpRequestException>(() => stalled.Content.ReadAsByteArrayAsync());
        await service.Bob.DeleteAsync(job);
    }

    [Fact]
    public async Task A_delete_during_a_download_breaks_the_connection_and_is_no_fault()
    {
        var job = await service.Alice.RunAsync(Large);
        using var download = await service.Alice.OpenAsync(HttpMethod.Get, job.Link("original"));

        (await service.Alice.DeleteAsync(job)).Expect(NoContent);

        await Assert.ThrowsAsync<HttpRequestException>(() => download.Content.ReadAsByteArrayAsync());
        var later = await service.Alice.SubmitAsync(Jobs.Quick);
        await Eventually.TrueAsync(() => service.Deployment.Log.Contains($"Job {later.Id} ended"));
        Assert.DoesNotContain("\"LogLevel\":\"Error\"", service.Deployment.Log);
    }
}
