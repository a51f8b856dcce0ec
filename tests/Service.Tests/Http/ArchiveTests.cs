using System.IO.Compression;
using Deblur.Api.Downloads;
using Deblur.Imaging.Formats;

namespace Deblur.Service.Tests.Http;

[Collection(nameof(Services))]
public class ArchiveTests(Services services)
{
    [Theory, BothStores]
    public async Task Results_come_as_one_zip_through_a_link_that_opens_nothing_else(Store store)
    {
        var service = await services.OnAsync(store);
        var (owner, browser) = (service.NewOwner(), new ApiClient(service.OtherUrl));
        var jobs = await Task.WhenAll(new[] { "a.png", "../A.png", "写真.jpg" }.Select((name, seed) =>
            owner.RunAsync(Form.Of(Jobs.Picture(64, 48, seed: seed), name).With("kernel", Jobs.Kernel))));
        var ids = string.Join(',', jobs.Select(job => job.Id));

        var link = (string)(await owner.GetAsync($"/v1/results.link?jobs={ids}")).Expect(OK).Json["zip"]!;
        var download = (await browser.GetAsync(link)).Expect(OK);

        using var zip = new ZipArchive(new MemoryStream(download.Bytes));
        Assert.Equal(["a.png", "A (2).png", "写真.png"], zip.Entries.Select(entry => entry.FullName));
        Assert.Equal(await Task.WhenAll(jobs.Select(owner.ResultAsync)), zip.Entries.Select(Read));
        Assert.Equal("chunked", download.Headers["Transfer-Encoding"]);
        Assert.StartsWith("attachment", download.Headers["Content-Disposition"]);
        Assert.Equal(download.Bytes, (await owner.GetAsync($"/v1/results.zip?jobs={ids},{jobs[0].Id}")).Bytes);

        var token = link[link.IndexOf("token=", StringComparison.Ordinal)..];
        foreach (var path in new[] { $"/v1/results.zip?jobs={jobs[0].Id}&", $"/v1/results.link?jobs={ids}&", $"{jobs[0].Path}?" })
        {
            (await browser.GetAsync(path + token)).IsProblem(Unauthorized, "invalid_link");
        }
    }

    [Fact]
    public async Task An_archive_that_would_lack_a_result_is_refused()
    {
        var client = (await services.OnAsync(Store.Embedded)).NewOwner();
        var done = await client.RunAsync(Jobs.Quick);
        var cancelled = (await client.CancelAsync(await client.SubmitAsync(Jobs.Endless))).Job;
        var unknown = Enumerable.Range(0, ArchiveRoutes.MostJobs).Select(_ => $"{Guid.NewGuid():N}").ToList();

        (await ZipAsync(done.Id, cancelled.Id)).IsProblem(Conflict, "no_result", cancelled.Id, "cancelled");
        (await ZipAsync([.. unknown])).IsProblem(NotFound, "not_found");
        (await ZipAsync([.. unknown, done.Id])).IsProblem(UnprocessableEntity, "invalid_value", $"{ArchiveRoutes.MostJobs}");
        (await ZipAsync(done.Id, "all")).IsProblem(UnprocessableEntity, "invalid_value");
        (await ZipAsync()).IsProblem(UnprocessableEntity, "invalid_value");

        Task<Answer> ZipAsync(params string[] ids) => client.GetAsync($"/v1/results.zip?jobs={string.Join(',', ids)}");
    }

    [Fact]
    public async Task An_archive_that_loses_a_result_midway_is_cut_off_and_not_closed()
    {
        var service = await services.OnAsync(Store.Postgres);
        var client = service.NewOwner();
        var (first, second) = (await client.RunAsync(Jobs.Quick), await client.RunAsync(Jobs.Quick));
        await service.Deployment.SqlAsync($"DELETE FROM file_parts WHERE job_id = '{second.Id}'");

        await Assert.ThrowsAsync<HttpRequestException>(() => client.GetAsync($"/v1/results.zip?jobs={first.Id},{second.Id}"));
    }

    [Theory]
    [InlineData("IMG_1.JPEG", "IMG_1.JPEG")]
    [InlineData("a.b.heic", "a.b.jpg")]
    [InlineData(@"C:\shots\..\x.jpg", "x.jpg")]
    [InlineData("/etc/..", "picture.jpg")]
    [InlineData("con.jpg", "_con.jpg")]
    [InlineData("a\r\n<b>\u202E.jpg", "a___b__.jpg")]
    public void An_entry_keeps_its_name_as_far_as_that_is_harmless(string uploaded, string expected) =>
        Assert.Equal(expected, DownloadName.InArchive(uploaded, PictureFormat.Jpeg, []));

    [Fact]
    public void Any_names_give_distinct_entries_in_one_folder()
    {
        var random = new Random(1);
        string[] pieces = ["a", "A", ".", "..", "/", "\\", " (2)", ".jpg", ":", "\0", " ", new('é', 150)];
        HashSet<string> taken = [];

        var names = Enumerable.Range(0, 500)
            .Select(_ => DownloadName.InArchive(string.Concat(random.GetItems(pieces, random.Next(5))), PictureFormat.Jpeg, taken))
            .ToList();

        Assert.Distinct(names, StringComparer.OrdinalIgnoreCase);
        Assert.All(names, name => Assert.Matches(@"^[^./\\:\x00][^/\\:\x00]*\.jpg$", name));
        Assert.All(names, name => Assert.InRange(System.Text.Encoding.UTF8.GetByteCount(name), 1, 255));
    }

    private static byte[] Read(ZipArchiveEntry entry)
    {
        using var content = entry.Open();
        var bytes = new byte[entry.Length];
        content.ReadExactly(bytes);
        return bytes;
    }
}
