using Deblur.Imaging.Formats;

namespace Deblur.Imaging;

/// <summary>Every code that a job's notice can have, and the code of a warning that was stored before there were codes.</summary>
internal static class NoticeCatalogue
{
    private static readonly NoticeKind Other = new("other", "A warning that version 1.0 stored, and that no other code fits.", []);

    // Version 1.0's own words, so these never change. The first match wins: what 'always' did comes before the reason that it overrode.
    private static readonly (string Words, NoticeKind Kind)[] StoredWords =
    [
        ("probably no better", NoticeKinds.ProbablyWorse),
        ("best guess all the same", NoticeKinds.BestGuess),
        ("is already sharp", NoticeKinds.AlreadySharp),
        ("is already as sharp", NoticeKinds.AlreadySharp),
        ("part of the picture is in focus", NoticeKinds.AlreadySharp),
        ("lacks fine detail", NoticeKinds.BlurNotFound),
        ("No one blur explains", NoticeKinds.BlurNotFound),
        ("no path of the camera", NoticeKinds.CameraPathNotFound),
        ("sharper than the blur", NoticeKinds.PartlySharp),
        ("interlaced video", NoticeKinds.Interlaced),
        ("pixels a side", NoticeKinds.TooSmall),
        ("there are no edges", NoticeKinds.NoEdges),
        ("background was streaked", NoticeKinds.StreakedBackground),
        ("in so small a picture", NoticeKinds.KernelLimitedByPicture),
        ("blur seems to span", NoticeKinds.KernelLimitedByMethod),
        ("frames or pages", FileNotices.PagesLeftOut),
        ("points to a page after", FileNotices.StackCutShort),
        ("channels. Only the first", FileNotices.ChannelsLeftOut),
        ("JPEG has no alpha", FileNotices.AlphaFlattened),
        ("picture is HDR", FileNotices.HdrClipped),
        ("is decoded at 8", FileNotices.DepthReduced),
        ("became black to white", FileNotices.SamplesRescaled),
        ("were scaled to 16 bits", FileNotices.SamplesRescaled),
        ("longer than a JPEG holds", FileNotices.MetadataTooLong),
        ("XMP is damaged", FileNotices.MetadataLeftOut),
        ("left out as labels", FileNotices.KernelLabelsRemoved),
        ("photographed point of light", FileNotices.KernelBackgroundRemoved),
        ("Tiny negative weights", FileNotices.KernelNegativesClipped),
        ("has no middle", FileNotices.KernelHasNoMiddle),
    ];

    public static IReadOnlyList<NoticeKind> All { get; } = [.. NoticeKinds.All, .. FileNotices.All, Other];

    public static Notice ForStored(string warning) =>
        (Array.Find(StoredWords, stored => warning.Contains(stored.Words, StringComparison.Ordinal)).Kind ?? Other).With(warning);
}
