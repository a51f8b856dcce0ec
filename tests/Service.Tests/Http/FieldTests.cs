using System.Text;

namespace Deblur.Service.Tests.Http;

[Collection(nameof(Services))]
public class FieldTests(Services services)
{
    private const string Turn = """
        { "version": 1, "kind": "camera", "width": 128, "height": 96, "focalLength": 150,
          "poses": [[0, 0, -3, 0.25], [0, 0, 0, 0.5], [0, 0, 3, 0.25]] }
        """;

    private static readonly byte[] Photo = Jobs.Picture(128, 96);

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

    private static Form With(string field) => Form.Of(Photo).With("kernel", Encoding.UTF8.GetBytes(field));
}
