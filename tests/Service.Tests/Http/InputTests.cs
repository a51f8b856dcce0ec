using System.Net;
using System.Text;

namespace Deblur.Service.Tests.Http;

[Collection(nameof(Services))]
public class InputTests(Services services)
{
    private static readonly byte[] Photo = Jobs.Picture(80, 60);
    private static readonly Form Plain = Form.Of(Photo);

    [Theory, BothStores]
    public async Task A_picture_stored_larger_than_it_is_shown_is_accepted(Store store)
    {
        var client = (await services.OnAsync(store)).NewOwner();
        var heic = await File.ReadAllBytesAsync(Path.Combine(Repository.Root, "tests", "Imaging.Tests", "Files", "plain.heic"));

        var job = (await client.RunAsync(Form.Of(heic, "plain.heic"))).Succeeded();

        Assert.Equal("heic", (string?)job.Json["image"]!["format"]);
    }

    [Theory, BothStores]
    public async Task Wrong_input_is_refused_by_name_before_a_job_is_made(Store store)
    {
        var client = (await services.OnAsync(store)).NewOwner();
        (Form Form, HttpStatusCode Status, string Code, string Mention)[] cases =
        [
            (Form.Of([]), UnsupportedMediaType, "unsupported_format", "empty"),
            (Form.Of("%PDF-1.7 and so on"u8.ToArray(), "photo.jpg"), UnsupportedMediaType, "unsupported_format", "PDF"),
            (Plain.With("reference", "plain text"u8.ToArray()), UnsupportedMediaType, "unsupported_format", "reference"),
            (Form.Of(Jobs.Picture(6000, 6000, ".jpg[Q=1]")), RequestEntityTooLarge, "too_many_pixels", "6000 x 6000"),
            (Form.Of(new byte[RunningService.MaxUploadBytes + 1]), RequestEntityTooLarge, "upload_too_large", "8000000"),
            (Form.Of(new byte[5 * RunningService.MaxUploadBytes]), RequestEntityTooLarge, "upload_too_large", "8000000"),
            (new Form().With("method", "auto"), UnprocessableEntity, "missing_image", "image=@"),
            (new Form().With("image", "photo.jpg"), UnprocessableEntity, "invalid_value", "image=@"),
            (Plain.With("image", Photo), UnprocessableEntity, "invalid_value", "twice"),
            (Plain.With("kernelsise", "9"), UnprocessableEntity, "unknown_field", "'kernelSize'"),
            (new Form().With("file", Photo), UnprocessableEntity, "unknown_field", "'file'"),
            (Plain.With("method", "atuo"), UnprocessableEntity, "unknown_method", "'auto'"),
            (Plain.With("parameters", "{\"nothing\": 1}"), UnprocessableEntity, "unknown_parameter", "'nothing'"),
            (Plain.With("smoothing", "NaN"), UnprocessableEntity, "invalid_value", "smoothing"),
            (Plain.With("region", new string('1', 10_000)), UnprocessableEntity, "invalid_value", "too long"),
            (Plain.With("region", "40,0,50,50"), UnprocessableEntity, "invalid_region", "80 x 60"),
            (Plain.With("kernelSize", "9999"), UnprocessableEntity, "kernel_too_large", "9999"),
            (Plain.With("kernel", "0,0\n0,0"u8.ToArray()), UnprocessableEntity, "invalid_kernel", "zeros"),
            (Plain.With("referenceKernel", "1,2,3\n4,5"u8.ToArray()), UnprocessableEntity, "invalid_kernel", "referenceKernel"),
            (Plain.With("reference", Jobs.Picture(60, 80)), UnprocessableEntity, "reference_size_mismatch", "60 x 80"),
            (Plain.With("kernelFrom", "last"), UnprocessableEntity, "invalid_value", "kernelFrom"),
            (Plain.With("kernelFrom", $"{Guid.Empty}"), NotFound, "not_found", $"{Guid.Empty}"),
            (Jobs.Quick.With("kernelFrom", $"{Guid.Empty}"), UnprocessableEntity, "invalid_value", "Both"),
            (Plain.With("webhookUrl", "not an address"), UnprocessableEntity, "invalid_webhook", "http"),
        ];

        foreach (var (form, status, code, mention) in cases)
        {
            (await client.PostAsync(form)).IsProblem(status, code, mention);
        }

        Assert.Empty(await client.ListAsync());
    }

    [Theory, BothStores]
    public async Task Fields_take_what_people_and_browsers_send(Store store)
    {
        var client = (await services.OnAsync(store)).NewOwner();
        var body = Raw(
            ("name=IMAGE; filename=a.txt\r\nContent-Type: text/plain", Photo),
            ("name=\"Kernel\"\r\nContent-Type: text/csv", Jobs.Kernel),
            ("name=\"reference\"; filename=\"\"\r\nContent-Type: application/octet-stream", []),
            ("name=\"referenceKernel\"", []),
            ("name=\"kernelSize\"", " "u8.ToArray()),
            ("name=\" light \"", " Linear\n"u8.ToArray()),
            ("name=\"format\"; filename=\"format\"", "TIFF"u8.ToArray()));

        var job = (await client.EndOfAsync((await PostAsync(client, body)).Job)).Succeeded();

        Assert.Equal("png linear 3", $"{job.Json["image"]!["format"]} {job.Json["light"]} {job.Json["kernel"]!["width"]}");
        Assert.Equal("image/tiff", (await client.GetAsync($"{job.Path}/result")).Headers["Content-Type"]);
    }

    [Theory, BothStores]
    public async Task A_file_name_stays_text(Store store)
    {
        var service = await services.OnAsync(store);
        var client = service.NewOwner();
        (string Sent, string Shown)[] names =
        [
            ("filename=\"../../folder/x.png\"", "../../folder/x.png"),
            ("filename=\"<b onload=%22x%22>'; --.png\"", "<b onload=\"x\">'; --.png"),
            ("filename=\"a%0D%0ASet-Cookie: b.png\"", "a\r\nSet-Cookie: b.png"),
            ("filename=\"say \\\"hi\\\".png\"", "say \"hi\".png"),
            ("filename=\"raw \" quote\\\"", "raw \" quote\\"),
            ("filename=\"写真 صورة 📷.png\"", "写真 صورة 📷.png"),
            ("filename*=UTF-8''nul%00.png", "nul\uFFFD.png"),
            ($"filename=\"{new string('n', 3000)}\"", new string('n', 255)),
        ];

        foreach (var (sent, shown) in names)
        {
            var job = await client.EndOfAsync((await PostAsync(client, Raw(($"name=\"image\"; {sent}", Jobs.Picture(8, 8))))).Job);
            var download = (await client.GetAsync($"{job.Path}/result")).Expect(OK);

            Assert.Equal(shown, (string?)job.Json["image"]!["name"]);
            Assert.Matches(
                """^inline; filename="?[^"/\\<>\r\n]+\.deblurred\.png"?; filename\*=UTF-8''\S+$""",
                download.Headers["Content-Disposition"]);
            Assert.DoesNotContain("Set-Cookie", download.Headers.Keys);
        }

        Assert.DoesNotContain("onload", service.Deployment.Log);
    }

    [Theory, BothStores]
    public async Task What_cannot_be_parsed_or_routed_is_a_problem_too(Store store)
    {
        var client = (await services.OnAsync(store)).NewOwner();
        var form = Raw(("name=image; filename=a", Photo));

        (await client.SendAsync(HttpMethod.Post, "/v1/jobs")).IsProblem(BadRequest, "malformed_request", "multipart");
        (await PostAsync(client, "{}"u8.ToArray(), "application/json")).IsProblem(BadRequest, "malformed_request", "multipart");
        (await PostAsync(client, form, "multipart/form-data")).IsProblem(BadRequest, "malformed_request", "boundary");
        (await PostAsync(client, form[..^30])).IsProblem(BadRequest, "malformed_request", "cut short");
        (await PostAsync(client, Raw(("filename=a", Photo)))).IsProblem(BadRequest, "malformed_request", "field name");
        (await PostAsync(client, Raw([.. Enumerable.Repeat(("name=light", Array.Empty<byte>()), 99)])))
            .IsProblem(BadRequest, "malformed_request");
        (await client.GetAsync("/v1/jobs/not-an-id")).IsProblem(NotFound, "not_found");
        (await client.GetAsync("/v2")).IsProblem(NotFound, "not_found");
        (await client.SendAsync(HttpMethod.Put, "/v1/jobs")).IsProblem(MethodNotAllowed, "method_not_allowed", "POST");
    }

    [Theory, BothStores]
    public async Task No_damaged_form_gets_a_500(Store store)
    {
        var client = (await services.OnAsync(store)).NewOwner();
        var random = new Random(6);
        var sound = Raw(
            ("name=\"image\"; filename*=UTF-8''a%20b.png", Jobs.Picture(4, 4)),
            ("name=\"kernel\"; filename=\"=?utf-8?B?ay5jc3Y=?=\"", Jobs.Kernel),
            ("name=\"parameters\"", "{ }"u8.ToArray()),
            ("name=\"smoothing\"", "1.5e0"u8.ToArray()));

        for (var i = 0; i < 200; i++)
        {
            var body = sound.ToArray();
            body[random.Next(body.Length)] = random.GetItems<byte>([0, 10, 13, 34, 37, 59, 92, 255, (byte)random.Next()], 1)[0];

            var answer = await PostAsync(client, body);

            Assert.True((int)answer.Status < 500, $"{answer.Text}\n{Encoding.Latin1.GetString(body)}");
            Assert.NotEqual("internal_error", answer.Status == Accepted ? (await client.EndOfAsync(answer.Job)).ErrorCode : null);
        }
    }

    private static byte[] Raw(params (string Disposition, byte[] Content)[] parts) =>
    [
        .. parts.SelectMany(part =>
            Encoding.UTF8.GetBytes($"--edge\r\nContent-Disposition: form-data; {part.Disposition}\r\n\r\n")
                .Concat([.. part.Content, .. "\r\n"u8])),
        .. "--edge--\r\n"u8,
    ];

    private static Task<Answer> PostAsync(ApiClient client, byte[] body, string type = "multipart/form-data; boundary=edge") =>
        client.SendAsync(HttpMethod.Post, "/v1/jobs", new ByteArrayContent(body) { Headers = { { "Content-Type", type } } });
}
