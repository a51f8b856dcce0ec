using System.Text;

namespace Deblur.Service.Tests.Operating;

[Collection(nameof(Services))]
public class LifetimeTests(Services services)
{
    private const string Key = "a-key-for-no-log";

    [Fact]
    public async Task Links_expire_and_no_secret_reaches_even_the_fullest_log()
    {
        await using var service = await Deployment.OnPostgresAsync(
            services.Postgres,
            ("Auth__Keys__alice", Key),
            ("Auth__LinkLifetime", "00:00:03"),
            ("Logging__Console__LogLevel__Microsoft.AspNetCore", "Trace"),
            ("Logging__Console__LogLevel__Deblur", "Trace"));
        var api = await service.StartApiAsync();
        var (owner, anybody) = (new ApiClient(api.Url, Key), new ApiClient(api.Url));
        var job = await owner.RefreshAsync(await owner.SubmitAsync(Jobs.Quick));

        // No worker runs, so only the link's end can end the stream.
        var events = await anybody.EventsAsync(job.Link("events")).ToListAsync();

        Assert.Equal(job.Link("self"), Assert.Single(events).Link("self"));
        await Eventually.TrueAsync(async () => (await anybody.GetAsync(job.Link("original"))).Status == Unauthorized);
        (await anybody.GetAsync((await owner.RefreshAsync(job)).Link("original"))).Expect(OK);
        await api.LoggedAsync($"{job.Path}/original");
        Assert.DoesNotContain(Key, api.Log);
        Assert.DoesNotContain(job.Link("self").Split('.')[^1], api.Log);
    }

    [Fact]
    public async Task A_job_is_erased_from_the_disk_after_the_retention_time_but_not_before_it_ends()
    {
        await using var service = Deployment.Embedded(("Jobs__Retention", "00:00:00.1"));
        var api = await service.StartApiAsync();
        var client = new ApiClient(api.Url);
        var marker = Encoding.ASCII.GetBytes($"{Guid.NewGuid()}");
        var unfinished = await client.StartAsync(Jobs.Endless);
        var job = await client.SubmitAsync(Form.Of([.. Jobs.Picture(8, 8, ".jpg"), .. marker]));

        await Eventually.TrueAsync(async () => (await client.GetAsync(job.Path)).Status == NotFound);

        Assert.Equal([unfinished.Id], await client.ListAsync());
        await Eventually.TrueAsync(() => !IsOnDisk(service, marker));
        await api.SignalAsync("TERM");
        Assert.Equal(0, await api.ExitCodeAsync());
        Assert.False(IsOnDisk(service, marker));
    }

    [Fact]
    public async Task A_deleted_picture_is_not_left_in_the_write_ahead_log()
    {
        var service = await services.OnAsync(Store.Embedded);
        var client = service.NewOwner();
        var marker = Encoding.ASCII.GetBytes($"{Guid.NewGuid()}");
        var job = await client.RunAsync(Form.Of([.. Jobs.Picture(8, 8, ".jpg"), .. marker, .. marker]));
        Assert.True(IsOnDisk(service.Deployment, marker));

        await client.DeleteAsync(job);

        Assert.False(IsOnDisk(service.Deployment, marker));
    }

    private static bool IsOnDisk(Deployment service, byte[] marker) =>
        Directory.GetFiles(service.DataDirectory, "deblur.db*").Any(file => File.ReadAllBytes(file).AsSpan().IndexOf(marker) >= 0);
}
