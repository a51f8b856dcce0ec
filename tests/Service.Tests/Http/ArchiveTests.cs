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
    public async Task Java_unpacks_the_zip_as_a_stream_with_its_folders()
    {
        var client = (await services.OnAsync(Store.Embedded)).NewOwner();
        var jobs = await Task.WhenAll(new[] { "day1/IMG_4.png", "day2/IMG_4.png", "../../out.png" }.Select((name, seed) =>
            client.RunAsync(Form.Of(Jobs.Picture(64, 48, seed: seed), name).With("kernel", Jobs.Kernel))));
        var ids = string.Join(',', jobs.Select(job => job.Id));
        var download = (await client.GetAsync($"/v1/results.zip?jobs={ids}&folders=true&label=part%201/2")).Expect(OK);
        var folder = Directory.CreateTempSubdirectory("deblur-zip-").FullName;
        try
        {
            await File.WriteAllBytesAsync(Path.Combine(folder, "sent.zip"), download.Bytes);

            // From standard input, jar reads with ZipInputStream.
            await Command.RunAsync("sh", "-c", "cd \"$0\" && jar x < sent.zip", folder);

            Assert.Equal(
                await Task.WhenAll(jobs.Select(client.ResultAsync)),
                new[] { "day1/IMG_4.png", "day2/IMG_4.png", "out.png" }.Select(path => File.ReadAllBytes(Path.Combine(folder, path))));
            Assert.Contains("deblurred.part 1_2.zip", download.Headers["Content-Disposition"]);
        }
        finally
        {
            Directory.Delete(folder, recursive: true);
        }
    }

    [Fact]
    public async Task An_archive_that_would_lack_a_result_is_refused()
    {
        var client = (await services.OnAsync(Store.Embedded)).NewOwner();
        var done = await client.RunAsync(Jobs.Quick);
        var cancelled = (await client.CancelAsync(await client.SubmitAsync(Jobs.Endless))).Job;
        var unknown = Enumerable.Range(0, ArchiveRoutes.MostJobs).Select(_ => $"{Guid.NewGuid()}").ToList();

        (await ZipAsync(done.Id, cancelled.Id)).IsProblem(Conflict, "no_result", cancelled.Id, "cancelled");
        (await ZipAsync([.. unknown])).IsProblem(NotFound, "not_found");
        (await ZipAsync([.. unknown, done.Id])).IsProblem(UnprocessableEntity, "invalid_value", $"{ArchiveRoutes.MostJobs}");
        (await ZipAsync(done.Id, "all")).IsProblem(UnprocessableEntity, "invalid_value");
        (await ZipAsync()).IsProblem(UnprocessableEntity, "invalid_value");

        Task<Answer> ZipAsync(params string[] ids) => client.GetAsync($"/v1/results.zip?jobs={string.Join("%2C", ids)}");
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

    [Theory]
    [InlineData("shoot/day1/IMG_4.jpg", "shoot/day1/IMG_4.jpg")]
    [InlineData(@"C:\shots\..\x.jpg", "C_/shots/x.jpg")]
    [InlineData("/./ .. //etc/x.jpg", "etc/x.jpg")]
    [InlineData("aux/a.jpg/b.jpg", "_aux/a.jpg_/b.jpg")]
    public void An_entry_keeps_its_folders_as_far_as_that_is_harmless(string uploaded, string expected) =>
        Assert.Equal(expected, DownloadName.InArchive(uploaded, PictureFormat.Jpeg, [], keepFolders: true));

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void Any_names_give_distinct_entries_inside_the_archive(bool keepFolders)
    {
        var random = new Random(1);
        string[] pieces = ["a", "A", ".", "..", "/", "\\", " (2)", ".jpg", "a.jpg/", ":", "\0", " ", new('é', 150)];
        HashSet<string> taken = [];

        var paths = Enumerable.Range(0, 500)
            .Select(_ => string.Concat(random.GetItems(pieces, random.Next(7))))
            .Select(name => DownloadName.InArchive(name, PictureFormat.Jpeg, taken, keepFolders))
            .ToList();

        var parts = paths.SelectMany(path => path.Split('/')).ToList();
        Assert.Distinct(paths, StringComparer.OrdinalIgnoreCase);
        Assert.Equal(keepFolders, parts.Count > paths.Count);
        Assert.All(paths, path => Assert.EndsWith(".jpg", path));
        Assert.All(paths, path => Assert.DoesNotContain(paths, other => other.StartsWith($"{path}/", StringComparison.OrdinalIgnoreCase)));
        Assert.All(parts, part => Assert.Matches(@"^[^.\\:\x00][^\\:\x00]*$", part));
        Assert.All(parts, part => Assert.InRange(System.Text.Encoding.UTF8.GetByteCount(part), 1, 255));
    }

    private static byte[] Read(ZipArchiveEntry entry)
    {
        using var content = entry.Open();
        var bytes = new byte[entry.Length];
        content.ReadExactly(bytes);
        return bytes;
    }
}
