using System.Text.Json;
using Deblur.Imaging;
using Deblur.Imaging.Codecs;
using Deblur.Imaging.Formats;

namespace Deblur.Service.Tests.Http;

[Collection(nameof(Services))]
public class DownloadTests(Services services)
{
    private static readonly byte[] Photo = Jobs.Picture(80, 60);

    [Theory, BothStores]
    public async Task The_result_is_what_the_command_line_would_write(Store store)
    {
        var client = (await services.OnAsync(store)).NewOwner();
        var form = Form.Of(Photo).With("kernel", Jobs.Kernel).With("smoothing", "2.5").With("light", "linear");
        var settings = new JobSettings { Smoothing = 2.5, Light = Light.Linear, Format = PictureFormat.Webp, Quality = 70 };

        var job = await client.RunAsync(form.With("format", "webp").With("quality", "70"));

        var expected = Pipeline.Run(new JobInput(Photo, settings) { Kernel = KernelFile.Read(Jobs.Kernel) });
        var result = await client.GetAsync($"{job.Path}/result");
        Assert.Equal(expected.Picture.Bytes, result.Bytes);
        Assert.Equal("image/webp", result.Headers["Content-Type"]);
        Assert.Contains("filename=photo.deblurred.webp", result.Headers["Content-Disposition"]);
    }

    [Theory, BothStores]
    public async Task A_download_has_an_etag_and_can_go_on_from_any_byte(Store store)
    {
        var client = (await services.OnAsync(store)).NewOwner();
        var video = new byte[2_500_000];
        new Random(1).NextBytes(video);
        byte[] file = [.. Jobs.Picture(64, 64, ".jpg"), .. video];
        var path = $"{(await client.RunAsync(Form.Of(file).With("kernel", Jobs.Kernel))).Path}/original";

        var whole = (await client.GetAsync(path)).Expect(OK);
        var tag = whole.Headers["ETag"];

        Assert.Equal(file, whole.Bytes);
        var middle = await client.GetAsync(path, ("Range", "bytes=1000000-2199999"));
        Assert.Equal(file[1_000_000..2_200_000], middle.Expect(PartialContent).Bytes);
        Assert.Equal(file[^10..], (await client.GetAsync(path, ("Range", "bytes=-10"), ("If-Range", tag))).Bytes);
        Assert.Equal($"{file.Length}", (await client.SendAsync(HttpMethod.Head, path)).Headers["Content-Length"]);
        (await client.GetAsync(path, ("If-None-Match", tag))).Expect(NotModified);
        (await client.GetAsync(path, ("If-Match", "\"other\""))).IsProblem(PreconditionFailed, "precondition_failed");
        (await client.GetAsync(path, ("Range", "bytes=9000000-"))).IsProblem(RequestedRangeNotSatisfiable, "range_not_satisfiable");
    }

    [Theory, BothStores]
    public async Task Previews_and_thumbnails_do_not_exist_while_the_job_is_queued(Store store)
    {
        var service = await services.OnAsync(store);
        var client = service.NewOwner();
        JobState wide;
        await using (await service.OccupyAsync())
        {
            wide = await client.SubmitAsync(Form.Of(Jobs.Picture(4096, 32, ".tif")).With("kernel", Jobs.Kernel));
            Assert.Equal("image/tiff", (await client.GetAsync($"{wide.Path}/original")).Headers["Content-Type"]);
            (await client.GetAsync($"{wide.Path}/original?preview=true")).IsProblem(Conflict, "no_result", "queued");
            (await client.GetAsync($"{wide.Path}/original?thumbnail=true")).IsProblem(Conflict, "no_result", "queued");
            (await client.GetAsync($"{wide.Path}/result")).IsProblem(Conflict, "no_result", "queued");
            (await client.GetAsync($"{wide.Path}/kernel")).IsProblem(Conflict, "no_kernel", "queued");
        }

        var small = await client.RunAsync(Jobs.Quick);
        foreach (var picture in new[] { "original", "result" })
        {
            var preview = (await client.GetAsync($"{wide.Path}/{picture}?preview=true")).Expect(OK);
            Assert.Equal(2048, PictureHeader.Read(new MemoryStream(preview.Bytes)).Width);
            Assert.Matches("^image/(jpeg|png)$", preview.Headers["Content-Type"]);
            var thumbnail = (await client.GetAsync($"{wide.Path}/{picture}?thumbnail=true")).Expect(OK);
            Assert.Equal(new PictureHeader(256, 2, PictureFormat.Jpeg), PictureHeader.Read(new MemoryStream(thumbnail.Bytes)));
            Assert.NotEqual(preview.Headers["ETag"], thumbnail.Headers["ETag"]);
        }

        Assert.Equal(await client.ResultAsync(small), (await client.GetAsync($"{small.Path}/result?preview=true")).Bytes);
        Assert.Equal(await client.ResultAsync(small), (await client.GetAsync($"{small.Path}/result?thumbnail=true")).Bytes);
        (await client.GetAsync($"{small.Path}/result?preview=maybe")).IsProblem(UnprocessableEntity, "invalid_value");
    }

    [Theory, BothStores]
    public async Task The_originals_previews_exist_while_the_job_runs_and_outlast_its_cancelling(Store store)
    {
        var client = (await services.OnAsync(store)).NewOwner();

        var job = await client.UntilAsync(await client.SubmitAsync(Jobs.Endless), state => (bool)state.Json["hasPreview"]!);

        var thumbnail = (await client.GetAsync($"{job.Path}/original?thumbnail=true")).Expect(OK);
        (await client.GetAsync($"{job.Path}/result?thumbnail=true")).IsProblem(Conflict, "no_result", "running");
        (await client.CancelAsync(job)).Expect(OK);
        var preview = (await client.GetAsync($"{job.Path}/original?preview=true")).Expect(OK);
        Assert.Equal([256, 2048], new[] { thumbnail, preview }.Select(small => PictureHeader.Read(new MemoryStream(small.Bytes)).Width));
    }

    [Fact]
    public async Task An_unknown_query_parameter_is_named_in_a_header_and_the_picture_is_served()
    {
        const string Header = "Deblur-Ignored-Parameters";
        var service = await services.OnAsync(Store.Embedded);
        var job = await service.NewOwner().RunAsync(Jobs.Quick);

        var misspelt = await service.Stranger.GetAsync($"{job.Link("result")}&thumb=true&a%0D%0Ab=1&PREVIEW=true");

        Assert.Equal("thumb, a%0D%0Ab", misspelt.Expect(OK).Headers[Header]);
        foreach (var method in new[] { HttpMethod.Get, HttpMethod.Head })
        {
            var known = await service.Stranger.SendAsync(method, $"{job.Link("result")}&thumbnail=true");
            Assert.DoesNotContain(Header, known.Expect(OK).Headers.Keys);
        }
    }

    [Theory, BothStores]
    public async Task A_kernel_comes_in_three_formats_and_reproduces_its_result(Store store)
    {
        var client = (await services.OnAsync(store)).NewOwner();
        var job = await client.RunAsync(Form.Of(Photo).With("kernel", Jobs.Kernel).With("light", "linear"));
        var result = await client.ResultAsync(job);

        var json = (await client.GetAsync($"{job.Path}/kernel")).Json;
        var csv = await client.GetAsync($"{job.Path}/kernel?format=CSV");
        var png = await client.GetAsync($"{job.Path}/kernel?format=png");
        var borrowed = await client.SubmitAsync(Form.Of(Photo).With("kernelFrom", job.Id));
        var saved = await client.RunAsync(Form.Of(Photo).With("kernel", csv.Bytes).With("light", "linear"));

        Assert.Equal([[0, 0.125, 0], [0.125, 0.5, 0], [0, 0, 0.25]], json["weights"].Deserialize<double[][]>());
        Assert.Equal(0.25, KernelFile.Read(png.Bytes).Kernel[2, 2], 5e-4);
        Assert.Equal(result, await client.ResultAsync(saved));
        Assert.Equal(result, await client.ResultAsync(borrowed));
        (await client.GetAsync($"{job.Path}/kernel?format=xml")).IsProblem(UnprocessableEntity, "invalid_value", "json, csv, png");
    }

    [Theory, BothStores]
    public async Task A_picture_left_alone_has_no_kernel_to_give(Store store)
    {
        var client = (await services.OnAsync(store)).NewOwner();

        var job = (await client.RunAsync(Form.Of(Jobs.Picture(1, 1)))).Succeeded();

        Assert.Null(job.Json["kernel"]);
        Assert.Null(job.Json["field"]);
        (await client.GetAsync($"{job.Path}/field")).IsProblem(Conflict, "no_kernel");
        var notice = Assert.Single(job.Json["notices"]!.AsArray())!;
        Assert.Equal(("too_small", "kernel"), ((string?)notice["code"], (string?)notice["try"]![0]));
        Assert.Equal((string?)notice["message"], (string?)Assert.Single(job.Json["warnings"]!.AsArray()));
        (await client.GetAsync($"{job.Path}/kernel")).IsProblem(Conflict, "no_kernel");
        (await client.PostAsync(Form.Of(Photo).With("kernelFrom", job.Id))).IsProblem(UnprocessableEntity, "kernel_unavailable");
    }

    [Theory, BothStores]
    public async Task References_add_their_metrics_even_where_the_result_is_perfect(Store store)
    {
        var client = (await services.OnAsync(store)).NewOwner();
        foreach (var (image, kernel) in new[] { (Photo, Jobs.Kernel), (Jobs.Picture(1, 1), "1"u8.ToArray()) })
        {
            var form = Form.Of(image).With("kernel", kernel).With("reference", image).With("referenceKernel", kernel);

            var metrics = (await client.RunAsync(form)).Succeeded().Json["metrics"]!;

            Assert.All(["psnr", "ssim", "isnr", "errorRatio"], name => Assert.True(double.IsFinite((double)metrics[name]!)));
            Assert.Equal(1, (double)metrics["kernelSimilarity"]!, 5e-5);
        }
    }
}
