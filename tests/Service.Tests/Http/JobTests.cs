using System.Text.Json.Nodes;

namespace Deblur.Service.Tests.Http;

[Collection(nameof(Services))]
public class JobTests(Services services)
{
    [Theory, BothStores]
    public async Task A_shaken_photograph_comes_back_sharper(Store store)
    {
        var client = (await services.OnAsync(store)).NewOwner();
        var photo = await File.ReadAllBytesAsync(Path.Combine(Repository.Root, "samples", "shaken.jpg"));

        var accepted = (await client.PostAsync(Form.Of(photo, "street.jpg"))).Expect(Accepted);
        Assert.Equal((accepted.Job.Path, "1"), (accepted.Headers["Location"], accepted.Headers["Retry-After"]));
        Assert.Equal("queued", accepted.Job.Status);

        var job = (await client.EndOfAsync(accepted.Job)).Succeeded();
        var json = job.Json;
        Assert.Equal(
            "auto deblurred done 1 1",
            $"{json["method"]} {json["outcome"]} {json["stage"]} {json["progress"]} {json["attempts"]}");
        Assert.Equal("street.jpg jpeg", $"{json["image"]!["name"]} {json["image"]!["format"]}");
        Assert.True((double)json["metrics"]!["sharpnessAfter"]! > (double)json["metrics"]!["sharpnessBefore"]!);
        Assert.InRange(job.Time("startedAt"), job.Time("createdAt"), job.Time("finishedAt"));
        Assert.Equal(job.Time("finishedAt").AddDays(7), job.Time("expiresAt"));
        Assert.EndsWith("Z", (string?)json["createdAt"]);
        Assert.Equal("image/jpeg", (await client.GetAsync(job.Link("result"))).Expect(OK).Headers["Content-Type"]);
    }

    [Theory, BothStores]
    public async Task A_wait_gives_200_if_the_job_ends_in_time_and_202_if_not(Store store)
    {
        var service = await services.OnAsync(store);
        var client = service.NewOwner();
        JobState late;
        await using (await service.OccupyAsync())
        {
            late = (await client.PostAsync(Jobs.Quick, ("Prefer", "respond-async, Wait = 1"))).Expect(Accepted).Job;
            Assert.Equal("queued", (await client.GetAsync(late.Path, ("Prefer", "wait=0"))).Expect(OK).Job.Status);
        }

        var waited = await client.GetAsync(late.Path, ("Prefer", "wait=99999999999999999999"));
        waited.Job.Succeeded();
        Assert.Equal("wait=60", waited.Headers["Preference-Applied"]);
        (await client.PostAsync(Jobs.Quick, ApiClient.Wait)).Expect(OK).Job.Succeeded();
    }

    [Theory, BothStores]
    public async Task Events_from_any_instance_follow_a_job_to_its_end(Store store)
    {
        var service = await services.OnAsync(store);
        var job = await service.NewOwner().SubmitAsync(Jobs.Lengthy);

        var events = await new ApiClient(service.OtherUrl).EventsAsync(job.Link("events")).ToListAsync();

        events[^1].Succeeded();
        var progress = events.Select(state => (double)state.Json["progress"]!).ToList();
        Assert.Equal(progress.Order(), progress);
        Assert.Contains(progress, fraction => fraction is > 0 and < 1);
        Assert.Single(await service.Stranger.EventsAsync(job.Link("events")).ToListAsync());
    }

    [Theory, BothStores]
    public async Task Jobs_are_listed_newest_first_in_pages_and_by_status(Store store)
    {
        var service = await services.OnAsync(store);
        var client = service.NewOwner();
        List<JobState> jobs = [await client.RunAsync(Jobs.Quick)];
        await using var busy = await service.OccupyAsync();
        for (var i = 0; i < 3; i++)
        {
            jobs.Insert(0, await client.SubmitAsync(Jobs.Quick));
        }

        var first = (await client.GetAsync("/v1/jobs?limit=2")).Json;
        var second = (await client.GetAsync($"/v1/jobs?limit=2&cursor={first["next"]}")).Json;

        Assert.Equal(jobs.Select(job => job.Id), new[] { first, second }.SelectMany(page => page["items"]!.AsArray()).Select(Id));
        Assert.Null(second["next"]);
        Assert.Equal([jobs[3].Id], await client.ListAsync("?status=Succeeded&limit=&cursor="));
        foreach (var query in new[] { "status=done", "status=1", "limit=0", "limit=201", "limit=x", "cursor=x" })
        {
            (await client.GetAsync($"/v1/jobs?{query}")).IsProblem(UnprocessableEntity, "invalid_value", query.Split('=')[0]);
        }

        static string Id(JsonNode? job) => (string)job!["id"]!;
    }

    [Theory, BothStores]
    public async Task Cancel_keeps_the_record_and_delete_erases_it(Store store)
    {
        var service = await services.OnAsync(store);
        var client = service.NewOwner();
        var running = await client.StartAsync(Jobs.Endless);
        var queued = await client.SubmitAsync(Jobs.Quick);

        foreach (var job in new[] { queued, running })
        {
            Assert.Equal("cancelled", (await client.CancelAsync(job)).Expect(OK).Job.Status);
            (await client.CancelAsync(job)).IsProblem(Conflict, "already_ended");
        }

        (await client.RunAsync(Jobs.Quick)).Succeeded();
        Assert.Equal([queued.Id, running.Id], await client.ListAsync("?status=cancelled"));
        (await client.GetAsync($"{running.Path}/result")).IsProblem(Conflict, "no_result", "cancelled");
        (await client.DeleteAsync(running)).Expect(NoContent);
        (await client.DeleteAsync(running)).IsProblem(NotFound, "not_found");
        (await client.GetAsync($"{running.Path}/original")).IsProblem(NotFound, "not_found");
    }

    [Fact]
    public async Task Delete_erases_the_rows_of_the_pictures_on_PostgreSQL()
    {
        var service = await services.OnAsync(Store.Postgres);
        var client = service.NewOwner();
        var job = (await client.RunAsync(Jobs.Quick)).Succeeded();
        var countParts = $"SELECT count(*) FROM file_parts WHERE job_id = '{job.Id}'";
        Assert.NotEqual(0L, await service.Deployment.SqlAsync(countParts));

        (await client.DeleteAsync(job)).Expect(NoContent);

        Assert.Equal(0L, await service.Deployment.SqlAsync(countParts));
    }

    [Theory, BothStores]
    public async Task Damage_past_the_header_fails_the_job_once_with_a_reason(Store store)
    {
        var client = (await services.OnAsync(store)).NewOwner();
        var whole = Jobs.Picture(400, 400, ".jpg");

        var job = (await client.PostAsync(Form.Of(whole[..(whole.Length / 2)]), ApiClient.Wait)).Expect(OK).Job;

        Assert.Equal(("failed", "damaged_picture", 1), (job.Status, job.ErrorCode, job.Attempts));
        Assert.Equal(422, (int)job.Json["error"]!["status"]!);
        (await client.GetAsync($"{job.Path}/result")).IsProblem(Conflict, "no_result", (string)job.Json["error"]!["detail"]!);
    }

    [Theory, BothStores]
    public async Task One_owners_many_jobs_do_not_keep_anothers_waiting(Store store)
    {
        var service = await services.OnAsync(store);
        var (bulk, single) = (service.NewOwner(), service.NewOwner());
        List<JobState> many = [];
        JobState one;
        await using (await service.OccupyAsync())
        {
            while (many.Count < RunningService.MaxQueuedJobs)
            {
                many.Add(await bulk.SubmitAsync(Jobs.Quick));
            }

            one = await single.SubmitAsync(Jobs.Quick);
        }

        var starts = (await Task.WhenAll(many.Select(bulk.EndOfAsync))).Select(job => job.Time("startedAt")).ToList();
        Assert.Equal(starts.Order(), starts);
        Assert.InRange((await single.EndOfAsync(one)).Time("startedAt"), starts[0], starts[1]);
    }

    [Theory, BothStores]
    public async Task A_queued_job_says_how_many_will_start_before_it(Store store)
    {
        var service = await services.OnAsync(store);
        var (bulk, single) = (service.NewOwner(), service.NewOwner());
        await using var busy = await service.OccupyAsync();
        JobState[] jobs = [await bulk.SubmitAsync(Jobs.Quick), await bulk.SubmitAsync(Jobs.Quick), await single.SubmitAsync(Jobs.Quick)];

        Assert.Equal([0, 1, 1], jobs.Select(Position));
        Assert.Equal(2, Position(await bulk.RefreshAsync(jobs[1])));
        Assert.Null(Position((await bulk.CancelAsync(jobs[0])).Job));
        Assert.Equal(0, Position(await single.EventsAsync($"{jobs[2].Path}/events").FirstAsync()));

        static int? Position(JobState job) => (int?)job.Json["queuePosition"];
    }

    [Theory, BothStores]
    public async Task The_methods_are_listed_without_a_key(Store store)
    {
        var methods = (await (await services.OnAsync(store)).Stranger.GetAsync("/v1/methods")).Expect(OK).Json.AsArray();

        Assert.Equal(
            Deblurrer.Methods.Select(method => $"{method.Name} {method.Suits} {string.Concat(method.Parameters.Select(p => p.Name))}"),
            methods.Select(method =>
                $"{method!["name"]} {method["suits"]} {string.Concat(method["parameters"]!.AsArray().Select(p => p!["name"]))}"));
    }
}
