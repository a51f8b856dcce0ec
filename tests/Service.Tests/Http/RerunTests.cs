using System.Text.Json.Nodes;

namespace Deblur.Service.Tests.Http;

[Collection(nameof(Services))]
public class RerunTests(Services services)
{
    private static readonly byte[] Photo = Jobs.Picture(64, 48, seed: 7);

    private static Form First => Form.Of(Photo, "street.png").With("kernel", Jobs.Kernel);

    [Theory, BothStores]
    public async Task A_job_on_anothers_picture_is_the_same_as_one_that_uploads_it(Store store)
    {
        var client = (await services.OnAsync(store)).NewOwner();
        var first = await client.RunAsync(First);

        var rerun = await client.RunAsync(new Form().With("imageFrom", first.Id).With("kernelFrom", first.Id).With("smoothing", "4"));

        Assert.Equal(first.Json["image"]!.ToJsonString(), rerun.Json["image"]!.ToJsonString());
        Assert.Equal(await client.ResultAsync(await client.RunAsync(First.With("smoothing", "4"))), await client.ResultAsync(rerun));
        Assert.NotEqual(await client.ResultAsync(first), await client.ResultAsync(rerun));
    }

    [Theory, BothStores]
    public async Task A_job_says_which_finish_ran_and_a_rerun_can_change_it(Store store)
    {
        var client = (await services.OnAsync(store)).NewOwner();
        var first = await client.RunAsync(First);

        var rerun = await client.RunAsync(new Form().With("imageFrom", first.Id).With("kernelFrom", first.Id).With("finish", "PLAIN"));
        var leftAlone = await client.RunAsync(Form.Of(Jobs.Picture(24, 24)).With("finish", "learned"));

        Assert.Equal(["learned", "plain", null], new[] { first, rerun, leftAlone }.Select(job => (string?)job.Succeeded().Json["finish"]));
        Assert.Equal("plain", (string?)rerun.Json["options"]!["finish"]);
        (await client.PostAsync(First.With("finish", "glossy"))).IsProblem(UnprocessableEntity, "invalid_value");
    }

    [Theory, BothStores]
    public async Task A_shared_picture_outlives_each_of_its_jobs_but_the_last(Store store)
    {
        var service = await services.OnAsync(store);
        var client = service.NewOwner();
        List<JobState> jobs = [];
        await using (await service.OccupyAsync())
        {
            jobs.Add(await client.SubmitAsync(First));
            foreach (var source in new[] { 0, 1, 0 })
            {
                jobs.Add(await client.SubmitAsync(Again(jobs[source])));
            }

            (await client.DeleteAsync(jobs[0])).Expect(NoContent);
        }

        foreach (var next in new[] { 3, 1, 2 })
        {
            (await client.EndOfAsync(jobs[next])).Succeeded();
            Assert.Equal(Photo, (await client.GetAsync($"{jobs[next].Path}/original")).Bytes);
            (await client.DeleteAsync(jobs[next])).Expect(NoContent);
        }

        (await client.PostAsync(Again(jobs[2]))).IsProblem(NotFound, "not_found");
    }

    [Fact]
    public async Task Reruns_that_race_with_deletions_keep_one_copy_and_leave_none()
    {
        var service = await services.OnAsync(Store.Postgres);
        var client = service.NewOwner();
        var photo = Jobs.Picture(64, 48, seed: 8);
        var countCopies = $"SELECT count(*) FROM file_parts WHERE role = 'Original' AND bytes = '\\x{Convert.ToHexString(photo)}'";
        await using var busy = await service.OccupyAsync();
        var survivor = await client.SubmitAsync(Form.Of(photo));
        for (var round = 0; round < 10; round++)
        {
            JobState[] doomed = [survivor, await client.SubmitAsync(Again(survivor))];
            survivor = await client.SubmitAsync(Again(survivor));

            var racing = client.PostAsync(Again(doomed[0]));
            Assert.All(await Task.WhenAll(doomed.Select(client.DeleteAsync)), answer => answer.Expect(NoContent));
            if ((await racing).Expect(Accepted, NotFound) is { Status: Accepted, Job: var winner })
            {
                Assert.Equal(photo, (await client.GetAsync($"{winner.Path}/original")).Bytes);
                await client.DeleteAsync(winner);
            }

            Assert.Equal(photo, (await client.GetAsync($"{survivor.Path}/original")).Bytes);
            Assert.Equal(1L, await service.Deployment.SqlAsync(countCopies));
        }

        await client.DeleteAsync(survivor);
        Assert.Equal(0L, await service.Deployment.SqlAsync(countCopies));
    }

    [Fact]
    public async Task A_shared_picture_outlives_the_expiry_of_the_job_that_brought_it()
    {
        var service = await services.OnAsync(Store.Postgres);
        var client = service.NewOwner();
        var first = await client.RunAsync(First);
        var rerun = await client.RunAsync(Again(first));

        await service.Deployment.SqlAsync($"UPDATE jobs SET expires_at = finished_at WHERE id = '{first.Id}'");

        await Eventually.TrueAsync(async () => (await client.GetAsync(first.Path)).Status == NotFound);
        Assert.Equal(Photo, (await client.GetAsync($"{rerun.Path}/original")).Bytes);
    }

    [Fact]
    public async Task KernelFrom_takes_that_jobs_finish_unless_the_request_names_one()
    {
        var client = (await services.OnAsync(Store.Embedded)).NewOwner();
        var again = Form.Of(Photo).With("kernelFrom", (await client.RunAsync(First.With("finish", "plain"))).Id);

        JobState[] jobs = [await client.RunAsync(again), await client.RunAsync(again.With("finish", "auto"))];

        Assert.Equal(["plain", "learned"], jobs.Select(job => (string?)job.Json["finish"]));
        Assert.Equal([null, "auto"], jobs.Select(job => (string?)job.Json["options"]!["finish"]));
    }

    [Fact]
    public async Task A_job_that_is_erased_between_the_reading_of_its_row_and_of_its_blur_is_not_found()
    {
        var service = await services.OnAsync(Store.Postgres);
        var client = service.NewOwner();
        var job = await client.RunAsync(First);

        await service.Deployment.SqlAsync($"DELETE FROM file_parts WHERE job_id = '{job.Id}'");

        (await client.PostAsync(Form.Of(Photo).With("kernelFrom", job.Id))).IsProblem(NotFound, "not_found");
        (await client.GetAsync($"{job.Path}/kernel")).IsProblem(NotFound, "not_found");
    }

    [Fact]
    public async Task ImageFrom_of_a_TIFF_does_not_read_the_file()
    {
        var service = await services.OnAsync(Store.Postgres);
        var client = service.NewOwner();
        var first = await client.RunAsync(Form.Of(Jobs.Picture(64, 48, ".tif")).With("kernel", Jobs.Kernel));

        // Whoever reads it now will refuse it.
        await service.Deployment.SqlAsync(
            $"UPDATE file_parts SET bytes = overlay(bytes PLACING 'none' FROM 1) WHERE job_id = '{first.Id}'");

        Assert.Equal("unsupported_format", (await client.RunAsync(Again(first))).ErrorCode);
    }

    [Fact]
    public async Task A_wrong_imageFrom_is_refused()
    {
        var client = (await services.OnAsync(Store.Embedded)).NewOwner();
        var first = await client.RunAsync(First);

        (await client.PostAsync(First.With("imageFrom", first.Id))).IsProblem(UnprocessableEntity, "invalid_value", "Both");
        (await client.PostAsync(new Form().With("imageFrom", "street.png"))).IsProblem(UnprocessableEntity, "invalid_value", "imageFrom");
        (await client.PostAsync(Again(first).With("region", "0,0,65,48"))).IsProblem(UnprocessableEntity, "invalid_region");
    }

    [Theory, BothStores]
    public async Task A_job_echoes_what_its_request_set_and_nothing_else(Store store)
    {
        var service = await services.OnAsync(store);
        var client = service.NewOwner();
        await using var receiver = await LoopbackServer.StartAsync();
        var first = await client.RunAsync(Form.Of(Photo).With("kernel", Jobs.Kernel, "psf.csv"));
        var form = new Form().With("IMAGEFROM", first.Id).With("kernelFrom", first.Id).With("smoothing", "1").With("format", "JPG")
            .With("always", "yes").With("region", "0, 0, 60, 40").With("quality", " ").With("webhookUrl", receiver.Url);

        var job = await client.RunAsync(form);

        var expected = JsonNode.Parse($$"""
            { "imageFrom": "{{first.Id}}", "kernelFrom": "{{first.Id}}", "smoothing": 1, "format": "jpeg", "always": true,
              "region": "0,0,60,40", "webhookUrl": "{{receiver.Url}}" }
            """);
        Assert.True(JsonNode.DeepEquals(expected, job.Json["options"]), job.Json["options"]!.ToJsonString());
        Assert.Equal("""{"kernel":"psf.csv"}""", first.Json["options"]!.ToJsonString());
        Assert.DoesNotContain(receiver.Url, (await service.Stranger.GetAsync(job.Link("self"))).Expect(OK).Text);
        await client.DeleteAsync(job);
    }

    private static Form Again(JobState source) => new Form().With("imageFrom", source.Id).With("kernel", Jobs.Kernel);
}
