using System.Text;
using Deblur.Imaging;
using Deblur.Imaging.Fields;
using NetVips;

namespace Deblur.Service.Tests.Http;

[Collection(nameof(Services))]
public class FieldTests(Services services)
{
    private const string Turn = """
        { "version": 1, "kind": "camera", "width": 128, "height": 96, "focalLength": 150,
          "poses": [[0, 0, -3, 0.25], [0, 0, 0, 0.5], [0, 0, 3, 0.25]] }
        """;

    private static readonly byte[] Photo = Jobs.Picture(128, 96);

    [Theory, BothStores]
    public async Task A_blur_that_varies_is_kept_whole_and_can_be_given_back(Store store)
    {
        var client = (await services.OnAsync(store)).NewOwner();
        var job = (await client.RunAsync(With(Turn).With("light", "linear"))).Succeeded();
        var field = (await client.GetAsync(job.Link("field"))).Expect(OK);

        var saved = await client.RunAsync(Form.Of(Photo).With("kernel", field.Bytes));
        var borrowed = await client.RunAsync(Form.Of(Photo).With("kernelFrom", job.Id));

        foreach (var again in new[] { saved, borrowed })
        {
            Assert.Equal("camera linear", $"{again.Succeeded().Json["field"]!["kind"]} {again.Json["light"]}");
            Assert.Equal(await client.ResultAsync(job), await client.ResultAsync(again));
        }

        var (corner, centre) = (await CsvAsync("&at=127,0"), await CsvAsync(""));
        Assert.Equal(KernelFile.ToCsv(FieldJson.Read(field.Bytes).KernelAt(127, 0)), corner);
        Assert.NotEqual(centre, corner);
        (await client.PostAsync(Form.Of(Jobs.Picture(96, 128)).With("kernelFrom", job.Id)))
            .IsProblem(UnprocessableEntity, "field_size_mismatch", "128 x 96");

        async Task<string> CsvAsync(string place) => (await client.GetAsync($"{job.Path}/kernel?format=csv{place}")).Expect(OK).Text;
    }

    [Fact]
    public async Task One_kernel_is_a_uniform_field_and_the_same_at_every_place()
    {
        var client = (await services.OnAsync(Store.Embedded)).NewOwner();
        var job = await client.RunAsync(Form.Of(Photo).With("kernel", Jobs.Kernel).With("light", "linear"));

        var again = await client.RunAsync(Form.Of(Photo).With("kernel", (await client.GetAsync(job.Link("field"))).Bytes));

        Assert.Equal("uniform", (string?)job.Json["field"]!["kind"]);
        Assert.Equal(await client.ResultAsync(job), await client.ResultAsync(again));
        Assert.Equal((await client.GetAsync($"{job.Path}/kernel")).Text, (await client.GetAsync($"{job.Path}/kernel?at=0,95")).Text);
        foreach (var place in new[] { "128,0", "0,96", "-1,0", "1", "1,2,3", "a,b" })
        {
            (await client.GetAsync($"{job.Path}/kernel?at={place}")).IsProblem(UnprocessableEntity, "invalid_value", "127,95");
        }
    }

    [Fact]
    public async Task A_field_that_is_damaged_huge_or_for_another_size_makes_no_job()
    {
        var client = (await services.OnAsync(Store.Embedded)).NewOwner();
        var manyPoses = Turn.Replace("[0, 0, 0, 0.5]", string.Join(',', Enumerable.Repeat("[0,0,0,1]", 100_000)));

        (await client.PostAsync(With(Turn[..^20]))).IsProblem(UnprocessableEntity, "invalid_field", "kernel", "cut short");
        (await client.PostAsync(With(manyPoses))).IsProblem(UnprocessableEntity, "invalid_field", "poses");
        (await client.PostAsync(With(Turn.Replace("128", "256")))).IsProblem(UnprocessableEntity, "field_size_mismatch", "256 x 96");
        Assert.Empty(await client.ListAsync());
    }

    [Theory, BothStores]
    public async Task A_mask_reaches_the_worker_and_can_be_fetched_again(Store store)
    {
        var client = (await services.OnAsync(store)).NewOwner();
        using var left = (Image.Black(16, 24) + 255).Cast(Enums.BandFormat.Uchar).Embed(0, 0, 32, 24);
        var (form, mask) = (Form.Of(Photo).With("kernel", Jobs.Kernel), left.PngsaveBuffer());

        var (masked, whole) = (await client.RunAsync(form.With("mask", mask)), await client.RunAsync(form));

        var expected = Pipeline.Run(new JobInput(Photo, new JobSettings()) { Kernel = KernelFile.Read(Jobs.Kernel), Mask = mask });
        Assert.Equal(expected.Picture.Bytes, await client.ResultAsync(masked));
        Assert.NotEqual(await client.ResultAsync(whole), await client.ResultAsync(masked));
        Assert.Equal(mask, (await client.GetAsync($"{masked.Path}/mask")).Bytes);
        (await client.GetAsync($"{whole.Path}/mask")).IsProblem(Conflict, "no_mask");
        (await client.PostAsync(form.With("mask", Jobs.Picture(24, 64)))).IsProblem(UnprocessableEntity, "mask_shape_mismatch");
        (await client.PostAsync(form.With("mask", Jobs.Kernel))).IsProblem(UnsupportedMediaType, "unsupported_format", "mask");
    }

    private static Form With(string field) => Form.Of(Photo).With("kernel", Encoding.UTF8.GetBytes(field));
}
