using System.Net.Http.Headers;

namespace Deblur.Service.Tests.Http;

/// <summary>What a phone's background upload needs: the picture as the whole body, and the job found again by its key.</summary>
[Collection(nameof(Services))]
public class PictureBodyTests(Services services)
{
    private static readonly byte[] Photo = Jobs.Picture(24, 24);

    [Theory]
    [InlineData("image/png")]
    [InlineData("IMAGE/HEIC")]
    [InlineData("application/octet-stream")]
    public async Task The_body_is_the_picture_and_the_query_has_its_name_and_options(string type)
    {
        var client = (await services.OnAsync(Store.Embedded)).NewOwner();

        var job = (await PostAsync(client, "?name=caf%C3%A9%00.png&FORMAT=webp&smoothing=", Photo, type, ApiClient.Wait)).Job.Succeeded();

        Assert.Equal(("café\uFFFD.png", "png"), ((string?)job.Json["image"]!["name"], (string?)job.Json["image"]!["format"]));
        Assert.Equal("""{"format":"webp"}""", job.Json["options"]!.ToJsonString());
        Assert.Equal(Photo, (await client.GetAsync(job.Link("original"))).Bytes);
    }

    [Fact]
    public async Task It_is_checked_as_a_form_is()
    {
        var client = (await services.OnAsync(Store.Embedded)).NewOwner();
        var tooLong = new byte[RunningService.MaxUploadBytes + 1];

        (await PostAsync(client, "?metod=auto", Photo)).IsProblem(UnprocessableEntity, "unknown_field", "method");
        (await PostAsync(client, "?quality=1&quality=2", Photo)).IsProblem(UnprocessableEntity, "invalid_value", "twice");
        (await PostAsync(client, "?mask=a.png", Photo)).IsProblem(UnprocessableEntity, "invalid_value", "file");
        (await PostAsync(client, "?region=0,0,99,99", Photo)).IsProblem(UnprocessableEntity, "invalid_region");
        (await PostAsync(client, "", "words"u8.ToArray())).IsProblem(UnsupportedMediaType, "unsupported_format");
        (await PostAsync(client, "", [])).IsProblem(UnprocessableEntity, "missing_image");
        (await PostAsync(client, "", tooLong, headers: ("Transfer-Encoding", "chunked")))
            .IsProblem(RequestEntityTooLarge, "upload_too_large");
        Assert.Empty(await client.ListAsync());
    }

    [Theory, BothStores]
    public async Task Its_key_finds_the_job_and_a_repeat_as_a_form_makes_no_other(Store store)
    {
        var service = await services.OnAsync(store);
        var (client, key) = (service.NewOwner(), ("Idempotency-Key", "photo 7 & more"));
        const string Query = "?idempotencyKey=photo%207%20%26%20more";
        await client.RunAsync(Jobs.Quick);
        Assert.Empty(await client.ListAsync(Query));

        var job = await client.EndOfAsync((await PostAsync(client, "?smoothing=2", Photo, headers: key)).Job);

        Assert.Equal([job.Id], await client.ListAsync(Query));
        Assert.Empty(await client.ListAsync($"{Query}&status=failed"));
        Assert.Empty(await service.NewOwner().ListAsync(Query));
        Assert.Equal(job.Id, (await client.PostAsync(Form.Of(Photo).With("smoothing", "2"), key)).Job.Id);
        (await PostAsync(client, "?smoothing=3", Photo, headers: key)).IsProblem(UnprocessableEntity, "idempotency_key_reused");
        (await client.GetAsync("/v1/jobs?idempotencyKey=a%00b")).IsProblem(UnprocessableEntity, "invalid_value");
    }

    private static Task<Answer> PostAsync(
        ApiClient client, string query, byte[] picture, string type = "image/png", params (string, string)[] headers)
    {
        var body = new ByteArrayContent(picture) { Headers = { ContentType = new MediaTypeHeaderValue(type) } };
        return client.SendAsync(HttpMethod.Post, $"/v1/jobs{query}", body, headers);
    }
}
