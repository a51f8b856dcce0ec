using System.Text.Json;
using NetVips;

namespace Deblur.Service.Tests.Http;

[Collection(nameof(Services))]
public class CheckTests(Services services)
{
    private const int Side = 192;

    public static Form CheckOf(byte[] picture) => Form.Of(picture).With("task", "check");

    [Theory, BothStores]
    public async Task A_check_gives_a_verdict_and_a_map_but_no_picture_and_a_restoration_can_follow_it(Store store)
    {
        var client = (await services.OnAsync(store)).NewOwner();

        var (sharp, soft) = (await client.RunAsync(CheckOf(Discs(sigma: 0))), await client.RunAsync(CheckOf(Discs(sigma: 4))));

        Assert.Equal(["sharp", "blurred"], new[] { sharp, soft }.Select(job => (string?)job.Succeeded().Json["check"]!["verdict"]));
        Assert.Equal(("check", null), ((string?)soft.Json["task"], (string?)soft.Json["outcome"]));
        Assert.True((await SizesAsync(soft)).Average() > 2 * (await SizesAsync(sharp)).Average() + 4);
        using var map = Image.NewFromBuffer((await client.GetAsync(soft.Link("map"))).Expect(OK).Bytes);
        Assert.Equal((1, (await SizesAsync(soft)).Length), (map.Bands, map.Width * map.Height));
        (await client.GetAsync(soft.Link("result"))).IsProblem(Conflict, "no_result", "imageFrom");
        (await client.GetAsync($"/v1/results.zip?jobs={soft.Id}")).IsProblem(Conflict, "no_result");
        (await client.GetAsync($"{soft.Path}/original?thumbnail=true")).Expect(OK);
        (await client.PostAsync(Form.Of(Discs(sigma: 4)).With("kernelFrom", soft.Id))).IsProblem(UnprocessableEntity, "kernel_unavailable");

        var restored = await client.RunAsync(new Form().With("imageFrom", soft.Id).With("kernel", Jobs.Kernel));
        Assert.Equal(("deblur", "deblurred"), ((string?)restored.Json["task"], (string?)restored.Json["outcome"]));

        async Task<double[]> SizesAsync(JobState job) =>
            [.. (await client.GetAsync($"{job.Path}/map?format=json")).Json["sizes"].Deserialize<double[][]>()!.SelectMany(row => row)];
    }

    [Fact]
    public async Task A_job_of_auto_has_a_check_and_a_map_and_one_of_a_published_method_has_neither()
    {
        var client = (await services.OnAsync(Store.Embedded)).NewOwner();
        var tiny = Form.Of(Jobs.Picture(24, 24));

        var (auto, other) = (await client.RunAsync(tiny), await client.RunAsync(tiny.With("method", "spectral")));

        Assert.NotNull(auto.Json["check"]!["verdict"]);
        (await client.GetAsync(auto.Link("map"))).Expect(OK);
        Assert.Null(other.Succeeded().Json["check"]);
        (await client.GetAsync(other.Link("map"))).IsProblem(Conflict, "no_map", "task=check");
    }

    /// <summary>Overlapping discs of all sizes, which have a photograph's statistics.</summary>
    private static byte[] Discs(double sigma)
    {
        var (random, levels) = (new Random(3), new byte[Side * Side]);
        for (var disc = 0; disc < 300; disc++)
        {
            var (x, y, radius, level) = (random.Next(Side), random.Next(Side), 4 + random.Next(26), (byte)random.Next(20, 235));
            for (var at = 0; at < levels.Length; at++)
            {
                var (across, down) = (at % Side - x, at / Side - y);
                levels[at] = across * across + down * down < radius * radius ? level : levels[at];
            }
        }

        using var sharp = Image.NewFromMemoryCopy(levels, Side, Side, 1, Enums.BandFormat.Uchar);
        using var picture = sigma > 0 ? sharp.Gaussblur(sigma, minAmpl: 0.01) : sharp.Copy();
        return picture.PngsaveBuffer();
    }
}
