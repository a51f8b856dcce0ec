using System.Text.Json;
using Deblur.Api.Uploads;
using Deblur.Imaging.Codecs;
using Deblur.Imaging.Formats;
using Deblur.Infrastructure.Buckets;
using Deblur.Infrastructure.Pictures;
using Deblur.Infrastructure.Storage;

namespace Deblur.Service.Tests.Uploads;

public class StoredHeaderTests
{
    private const int PartBytes = 100_000;

    [Fact]
    public async Task A_stored_header_is_the_files_own_in_every_format()
    {
        var specimens = Directory.GetFiles(Path.Combine(Repository.Root, "tests", "Imaging.Tests", "Files"), "plain.*");
        Assert.NotEmpty(specimens);
        foreach (var file in specimens.Select(File.ReadAllBytes).Append(Stack()))
        {
            var header = await StoredHeaderReader.ReadHeaderAsync(Stored(file, _ => { }), long.MaxValue);

            Assert.Equal(JsonSerializer.Serialize(PictureHeader.Read(new MemoryStream(file))), JsonSerializer.Serialize(header));
        }
    }

    [Fact]
    public async Task Little_of_a_large_file_is_fetched()
    {
        var fetched = 0;

        await StoredHeaderReader.ReadHeaderAsync(Stored(Jobs.Padded(100 * PartBytes), _ => fetched++), long.MaxValue);

        Assert.InRange(fetched, 1, 10);
    }

    [Fact]
    public async Task An_outage_is_not_taken_for_a_damaged_picture()
    {
        var failing = Stored(Stack(), position => _ = position < 4 * PartBytes ? position : throw new BucketAwayException("It is away."));

        await Assert.ThrowsAsync<BucketAwayException>(() => StoredHeaderReader.ReadHeaderAsync(failing, long.MaxValue));
    }

    // Its directories lie all over a file of a megabyte.
    private static byte[] Stack()
    {
        using var pages = NetVips.Image.Black(200, 200 * 9, bands: 3);
        return pages.TiffsaveBuffer(pageHeight: 200);
    }

    private static FilePartStream Stored(byte[] file, Action<long> onFetch)
    {
        return new FilePartStream(PartAt(0), (position, _) => Task.FromResult<FilePart?>(PartAt(position)));

        FilePart PartAt(long position)
        {
            onFetch(position);
            var start = (int)(position - position % PartBytes);
            return new FilePart(default, default, start, file.Length, "", file[start..Math.Min(start + PartBytes, file.Length)]);
        }
    }
}
