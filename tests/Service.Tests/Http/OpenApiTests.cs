using System.IO.Compression;
using System.Text.Json.Nodes;
using Deblur.Api.Errors;
using Deblur.Imaging;

namespace Deblur.Service.Tests.Http;

[Collection(nameof(Services))]
public class OpenApiTests(Services services)
{
    private static readonly string Committed = Path.Combine(Repository.Root, "docs", "openapi.json");

    private static JsonNode Document => JsonNode.Parse(File.ReadAllText(Committed))!;

    [Fact]
    public async Task The_committed_document_is_the_one_that_is_served()
    {
        var served = (await (await services.OnAsync(Store.Embedded)).Stranger.GetAsync("/swagger/v1/swagger.json")).Expect(OK).Text + "\n";
        if (Environment.GetEnvironmentVariable("UPDATE_OPENAPI") is not null)
        {
            await File.WriteAllTextAsync(Committed, served);
        }

        Assert.True(
            served == await File.ReadAllTextAsync(Committed),
            "The API has changed. If that is meant, run: UPDATE_OPENAPI=1 dotnet test tests/Service.Tests --filter committed_document");
    }

    [Fact]
    public void Every_field_has_a_description_and_an_example()
    {
        var fields = Document["components"]!["schemas"]!.AsObject()
            .SelectMany(schema => schema.Value!["properties"]?.AsObject() ?? [])
            .ToList();

        Assert.Contains(fields, field => field.Key == "errorRatio");
        Assert.All(fields, field => Assert.NotNull(field.Value!["description"]));

        // A field that is made of others takes their examples.
        Assert.All(fields.Where(field => !field.Value!.ToJsonString().Contains("$ref")), field => Assert.NotNull(field.Value!["example"]));
    }

    [Fact]
    public void Every_error_code_is_in_the_document_and_the_manual()
    {
        var (document, manual) = (File.ReadAllText(Committed), File.ReadAllText(Path.Combine(Repository.Root, "docs", "api.md")));

        Assert.All(Problems.All, problem => Assert.Contains($"`{problem.Key}`", document));
        Assert.All(Problems.All, problem => Assert.Contains($"| `{problem.Key}` | {problem.Value.Status} |", manual));
    }

    [Fact]
    public void Every_notice_is_in_the_document_and_the_manual()
    {
        var (document, manual) = (File.ReadAllText(Committed), File.ReadAllText(Path.Combine(Repository.Root, "docs", "api.md")));

        Assert.All(NoticeCatalogue.All, kind => Assert.Contains($"`{kind.Code}`", document));
        Assert.All(NoticeCatalogue.All, kind => Assert.Contains($"| `{kind.Code}` | {kind.Meaning} |", manual));
    }

    [Fact]
    public async Task A_generated_client_uploads_waits_and_downloads()
    {
        var service = await services.OnAsync(Store.Postgres);
        var key = service.NewKey();
        using var http = new HttpClient { DefaultRequestHeaders = { { "X-Api-Key", key } } };
        var client = new Generated.DeblurClient(service.Url.ToString(), http);

        var job = await client.CreateJobAsync(
            image: File(Jobs.Picture(64, 48)), kernel: File(Jobs.Kernel), smoothing: 1.5, light: Generated.Light2.Linear);
        job = await client.GetJobAsync(job.Id, prefer: "wait=60");
        using var download = await client.GetResultAsync(job.Id);
        using var result = new MemoryStream();
        await download.Stream.CopyToAsync(result);

        Assert.Equal((Generated.JobStatus.Succeeded, Generated.Light.Linear, 3), (job.Status, job.Light, job.Kernel.Width));
        Assert.Equal((await new ApiClient(service.Url, key).GetAsync($"/v1/jobs/{job.Id}/result")).Bytes, result.ToArray());
        Assert.Equal(3, (await client.GetKernelAsync(job.Id)).Weights.Count);
        var rerun = await client.CreateJobAsync(imageFrom: $"{job.Id}", kernelFrom: $"{job.Id}");
        Assert.Equal($"{job.Id}", $"{(await client.GetJobAsync(rerun.Id, prefer: "wait=60")).Options["imageFrom"]}");
        using var archive = await client.GetResultsAsync($"{job.Id},{rerun.Id}");
        Assert.Equal(2, new ZipArchive(archive.Stream).Entries.Count);
        var refusal = await Assert.ThrowsAsync<Generated.ApiException<Generated.Problem>>(() => client.CancelJobAsync(job.Id));
        Assert.Equal("already_ended", refusal.Result.Code);

        static Generated.FileParameter File(byte[] bytes) => new(new MemoryStream(bytes), "file");
    }
}
