using Deblur.Imaging;

namespace Deblur.Infrastructure.Jobs;

/// <summary>Whether a job may start in an express lane, when long jobs hold all of a worker's slots.</summary>
internal enum Lane
{
    Ordinary,
    Small,
    Check,
}

/// <summary>
/// A job's expected compute time, in milliseconds of one core. It only orders the queue, so being right within a factor of two is enough.
/// </summary>
internal static class JobCost
{
    /// <summary>Of a job that an earlier version accepted: about that of a phone's photograph.</summary>
    public const long Unknown = 10_000;

    /// <summary>The most that a job of <see cref="Lane.Small"/> costs: <c>auto</c> on two megapixels.</summary>
    private const long MostForSmall = 3_000;

    // Claiming, loading and storing.
    private const long OverheadMilliseconds = 50;

    // A search works on a part or a shrunken copy, so its time stops growing at about this many megapixels.
    private const double SearchedMegapixels = 0.5;
    private const double AutoSearchMilliseconds = 1_500;
    private const double PublishedSearchMilliseconds = 15_000;
    private const double RestoringMillisecondsPerMegapixel = 700;
    private const double CheckingMillisecondsPerMegapixel = 50;

    /// <param name="settings">The job's.</param>
    /// <param name="pagePixels">Of the picture, or of a stack's largest page.</param>
    /// <param name="pages">How many are worked on.</param>
    /// <param name="blurIsKnown">Whether the job brings a kernel or a field.</param>
    public static long Of(JobSettings settings, long pagePixels, int pages, bool blurIsKnown)
    {
        var megapixels = pagePixels / 1e6;
        var wholeSearch = blurIsKnown ? 0 : settings.Method == "auto" ? AutoSearchMilliseconds : PublishedSearchMilliseconds;
        var page = settings.Task == JobTask.Check
            ? CheckingMillisecondsPerMegapixel * megapixels
            : wholeSearch * Math.Min(1, megapixels / SearchedMegapixels) + RestoringMillisecondsPerMegapixel * megapixels;
        return OverheadMilliseconds + (long)(pages * page);
    }

    public static Lane LaneOf(JobSettings settings, long cost) =>
        settings.Task == JobTask.Check ? Lane.Check : cost <= MostForSmall ? Lane.Small : Lane.Ordinary;
}
