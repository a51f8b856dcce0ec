using Deblur.Imaging;
using Deblur.Imaging.Codecs;
using Deblur.Imaging.Formats;
using Deblur.Infrastructure.Jobs;
using Deblur.Infrastructure.Work;

namespace Deblur.Service.Tests.Queue;

/// <summary>How the estimate is used. The benchmark <c>estimate</c> compares it with real workers.</summary>
public class MemoryEstimateTests
{
    private static readonly PictureHeader Photograph = new(4000, 3000, PictureFormat.Jpeg);
    private static readonly WorkerSettings Roomy = new(Threads: 8, Concurrency: 8, MemoryBytes: long.MaxValue);

    [Fact]
    public void Whatever_makes_a_job_allocate_more_raises_its_estimate()
    {
        var job = JobOn(Photograph) with { GivenKernelSize = 5, Settings = new JobSettings { Finish = Finish.Plain } };
        Job[] larger =
        [
            job with { Settings = job.Settings with { Finish = Finish.Learned } },
            job with { Settings = job.Settings with { Format = PictureFormat.Png } },
            job with { Settings = job.Settings with { Format = PictureFormat.Webp } },
            job with { GivenKernelSize = 121 },
            job with { GivenKernelSize = null },
            job with { Header = Photograph with { HasAlpha = true } },
            job with { Header = Photograph with { IsWide = true } },
            job with { Header = PictureHeader.Read(new MemoryStream(ProgressiveJpeg())) with { Width = job.Width, Height = job.Height } },
            job with { UploadedPixels = 2 * job.UploadedPixels },
            job with { UploadedBytes = 50_000_000 },
        ];

        Assert.All(larger, other => Assert.True(BytesOf(other) > BytesOf(job)));
        Assert.True(BytesOf(job with { Settings = job.Settings with { Task = JobTask.Check } }) < BytesOf(job));
    }

    [Fact]
    public void A_job_gets_the_most_threads_that_fit_and_is_too_large_only_if_one_does_not()
    {
        var job = JobOn(Photograph);
        var (onOne, onThree) = (BytesOf(job, threads: 1), BytesOf(job, threads: 3));

        Assert.Equal((8, BytesOf(job)), Within(long.MaxValue));
        Assert.Equal((3, onThree), Within(onThree));
        Assert.Equal(2, Within(onThree - 1).Threads);
        Assert.Equal((1, onOne), Within(onOne - 1));

        (int Threads, long Bytes) Within(long memory)
        {
            var estimate = new MemoryEstimate(job, Roomy with { MemoryBytes = memory });
            return (estimate.Threads, estimate.Bytes);
        }
    }

    [Fact]
    public void A_small_picture_has_too_few_tiles_to_need_memory_for_every_core()
    {
        var job = JobOn(new PictureHeader(128, 128, PictureFormat.Png)) with { GivenKernelSize = 5 };

        Assert.Equal(BytesOf(job, threads: 1), BytesOf(job, threads: 64));
    }

    [Fact]
    public void A_job_of_an_earlier_version_which_kept_no_header_is_estimated_alike() =>
        Assert.Equal(BytesOf(JobOn(Photograph)), BytesOf(JobOn(Photograph) with { Header = null }));

    // The runtime may use three quarters of a container's limit.
    [Theory]
    [InlineData(600_000_000, 225_000_000)]
    [InlineData(4_000_000_000, 2_400_000_000)]
    public void By_default_jobs_get_what_a_container_has_beside_the_worker_itself(long limit, long forJobs) =>
        Assert.Equal(forJobs, WorkerSettings.ForJobs(limit * 3 / 4));

    internal static Job JobOn(PictureHeader header) => new()
    {
        Owner = "",
        ImageName = "",
        Settings = new JobSettings(),
        Header = header,
        Width = header.Width,
        Height = header.Height,
        Format = header.Format,
        UploadedPixels = (long)header.Width * header.Height,
    };

    private static byte[] ProgressiveJpeg()
    {
        using var picture = NetVips.Image.Black(8, 8, bands: 3);
        return picture.JpegsaveBuffer(interlace: true);
    }

    private static long BytesOf(Job job, int threads = 8) => new MemoryEstimate(job, Roomy with { Threads = threads }).Bytes;
}
