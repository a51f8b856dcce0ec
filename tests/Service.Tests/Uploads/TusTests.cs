using System.Globalization;

namespace Deblur.Service.Tests.Uploads;

[Collection(nameof(Services))]
public class TusTests(Services services)
{
    private const int Half = 1_250_000;

    private static readonly byte[] Photo = Jobs.Padded(2 * Half);
    private static readonly (string, string) Chunked = ("Transfer-Encoding", "chunked");

    [Theory, BothStores]
    public async Task Any_instance_takes_the_next_piece_and_the_upload_becomes_a_jobs_picture(Store store)
    {
        var service = await services.OnAsync(store);
        var key = service.NewKey();
        var (client, other) = (new ApiClient(service.Url, key), new ApiClient(service.OtherUrl, key));
        var upload = await client.BeginUploadAsync(Photo.Length, "größe.jpg");

        Assert.Equal($"{Half}", (await client.AppendAsync(upload, 0, Photo.AsMemory(..Half))).Expect(NoContent).Headers["Upload-Offset"]);
        var state = (await other.AskAboutUploadAsync(upload)).Expect(OK).Headers;
        (await client.PostAsync(Tus.JobOn(upload))).IsProblem(Conflict, "upload_unfinished", $"{Half}");
        (string, string)[] asPatch = [Tus.Version, ("Upload-Offset", $"{Half}"), ("X-HTTP-Method-Override", "PATCH")];
        (await other.SendAsync(HttpMethod.Post, upload, Tus.Piece(Photo.AsMemory(Half..)), asPatch)).Expect(NoContent);
        var job = (await client.RunAsync(Tus.JobOn(upload))).Succeeded();

        Assert.Equal(
            [$"{Half}", $"{Photo.Length}", "filename Z3LDtsOfZS5qcGc=", "no-store", "1.0.0"],
            new[] { "Upload-Offset", "Upload-Length", "Upload-Metadata", "Cache-Control", "Tus-Resumable" }.Select(name => state[name]));
        var left = DateTimeOffset.Parse(state["Upload-Expires"], CultureInfo.InvariantCulture) - DateTimeOffset.UtcNow;
        Assert.InRange(left.TotalHours, 23, 24);
        Assert.Equal("größe.jpg", (string?)job.Json["image"]!["name"]);
        Assert.Equal(Photo, (await client.GetAsync(job.Link("original"))).Bytes);
        var acrossPieces = await client.GetAsync(job.Link("original"), ("Range", "bytes=1000000-1299999"));
        Assert.Equal(Photo[1_000_000..1_300_000], acrossPieces.Bytes);
    }

    [Theory, BothStores]
    public async Task An_upload_serves_one_job_and_then_lasts_as_long_as_that_jobs_picture(Store store)
    {
        var client = (await services.OnAsync(store)).NewOwner();
        var (upload, key) = (await client.UploadAsync(Photo), ("Idempotency-Key", "once"));

        (await client.PostAsync(Tus.JobOn(upload).With("region", "0,0,999,999"))).IsProblem(UnprocessableEntity, "invalid_region");
        var tries = await Task.WhenAll(Enumerable.Range(0, 4).Select(_ => client.PostAsync(Tus.JobOn(upload), key)));

        var first = await client.EndOfAsync(Assert.Single(tries.DistinctBy(answer => answer.Job.Id)).Job);
        (await client.PostAsync(Tus.JobOn(upload))).IsProblem(NotFound, "not_found", "imageFrom");
        (await client.DeleteUploadAsync(upload)).IsProblem(NotFound, "not_found");
        var rerun = await client.RunAsync(new Form().With("imageFrom", first.Id).With("kernelFrom", first.Id));
        await client.DeleteAsync(first);
        Assert.Equal(Photo, (await client.GetAsync(rerun.Link("original"))).Bytes);
        Assert.InRange(await client.StoredBytesAsync(), Photo.Length, Photo.Length + 50_000);
        await client.DeleteAsync(rerun);
        Assert.Equal(0, await client.StoredBytesAsync());
    }

    [Theory, BothStores]
    public async Task A_wrong_piece_gets_the_protocols_status_and_changes_nothing(Store store)
    {
        var service = await services.OnAsync(store);
        var (client, stranger) = (service.NewOwner(), service.NewOwner());
        var upload = await client.BeginUploadAsync(1000);
        await client.AppendAsync(upload, 0, new byte[400]);

        (await client.AppendAsync(upload, 0, new byte[400])).IsProblem(Conflict, "offset_mismatch", "400");
        (await client.AppendAsync(upload, 401, new byte[10])).IsProblem(Conflict, "offset_mismatch");
        (await client.AppendAsync(upload, -1, new byte[10])).IsProblem(BadRequest, "malformed_request", "Upload-Offset");
        (await client.AppendAsync(upload, 400, new byte[601])).IsProblem(RequestEntityTooLarge, "upload_too_large");
        (await client.AppendAsync(upload, 400, new byte[601], Chunked)).IsProblem(RequestEntityTooLarge, "upload_too_large");
        (await client.SendAsync(HttpMethod.Patch, upload, new StringContent("text"), Tus.Version, ("Upload-Offset", "400")))
            .IsProblem(UnsupportedMediaType, "wrong_content_type");
        var unversioned = await client.SendAsync(HttpMethod.Patch, upload, Tus.Piece(new byte[1]), ("Upload-Offset", "400"));
        Assert.Equal("1.0.0", unversioned.IsProblem(PreconditionFailed, "unsupported_version").Headers["Tus-Version"]);
        (await stranger.AppendAsync(upload, 400, new byte[10])).IsProblem(NotFound, "not_found");
        (await stranger.AskAboutUploadAsync(upload)).Expect(NotFound);
        (await stranger.DeleteUploadAsync(upload)).IsProblem(NotFound, "not_found");
        (await stranger.PostAsync(Tus.JobOn(upload))).IsProblem(NotFound, "not_found");
        Assert.Equal(400, await client.OffsetAsync(upload));

        (await client.DeleteUploadAsync(upload)).Expect(NoContent);
        (await client.AppendAsync(upload, 400, new byte[10])).IsProblem(NotFound, "not_found");
    }

    [Theory, BothStores]
    public async Task Of_several_writers_at_one_offset_one_wins(Store store)
    {
        var service = await services.OnAsync(store);
        var key = service.NewKey();
        ApiClient[] apis = [new(service.Url, key), new(service.OtherUrl, key)];
        var files = Enumerable.Range(0, 6).Select(seed => Jobs.Padded(Half, seed)).ToList();
        var upload = await apis[0].BeginUploadAsync(Half);

        var answers = await Task.WhenAll(files.Select((file, index) => apis[index % 2].AppendAsync(upload, 0, file)));

        var winner = Assert.Single(answers.Index(), answer => answer.Item.Expect(NoContent, Conflict).Status == NoContent).Index;
        Assert.Equal(files[winner], (await apis[0].GetAsync((await apis[0].RunAsync(Tus.JobOn(upload))).Link("original"))).Bytes);
    }

    [Fact]
    public async Task An_upload_that_cannot_succeed_is_refused_before_its_first_byte()
    {
        var service = await services.OnAsync(Store.Embedded);
        var client = service.NewOwner();

        var terms = (await service.Stranger.SendAsync(HttpMethod.Options, "/v1/uploads")).Expect(NoContent).Headers;

        Assert.Equal("creation,expiration,termination", terms["Tus-Extension"]);
        Assert.Equal($"{RunningService.MaxUploadBytes}", terms["Tus-Max-Size"]);
        (await client.TryBeginUploadAsync(RunningService.MaxUploadBytes + 1)).IsProblem(RequestEntityTooLarge, "upload_too_large");
        (await BeginAsync(("Upload-Defer-Length", "1"))).IsProblem(BadRequest, "malformed_request", "Upload-Length");
        foreach (var metadata in new[] { "filename not*base64", "a YQ==,a Yg==", "a YQ== YQ==", $"a {new string('Q', 5000)}" })
        {
            (await BeginAsync(("Upload-Length", "1"), ("Upload-Metadata", metadata))).IsProblem(BadRequest, "malformed_request");
        }

        (await client.PostAsync(Tus.JobOn(await client.BeginUploadAsync(0)))).IsProblem(UnsupportedMediaType, "unsupported_format");
        var more = await Task.WhenAll(Enumerable.Range(0, RunningService.MaxUploads).Select(_ => client.TryBeginUploadAsync(1)));
        Assert.Single(more, answer => answer.Status != Created).IsProblem(TooManyRequests, "too_many_uploads");

        Task<Answer> BeginAsync(params (string, string)[] headers) =>
            client.SendAsync(HttpMethod.Post, "/v1/uploads", null, [Tus.Version, .. headers]);
    }
}
