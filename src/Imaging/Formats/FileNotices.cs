namespace Deblur.Imaging.Formats;

/// <summary>The notices about a job's files. The Domain declares those about its blur. A released code never changes.</summary>
internal static class FileNotices
{
    public static NoticeKind PagesLeftOut { get; } = new(
        "pages_left_out", "The file has several frames or pages, and only the first was used.", ["format"]);

    public static NoticeKind StackCutShort { get; } = new("stack_cut_short", "The TIFF points to a page that is not there.", []);

    public static NoticeKind ChannelsLeftOut { get; } = new(
        "channels_left_out", "The picture has channels besides its colours and alpha, which the result lacks.", []);

    public static NoticeKind AlphaFlattened { get; } = new(
        "alpha_flattened", "The result's format has no alpha, so what was transparent was laid on white.", ["format"]);

    public static NoticeKind HdrClipped { get; } = new(
        "hdr_clipped", "The picture is HDR, and what is brighter than white will show as white.", []);

    public static NoticeKind DepthReduced { get; } = new("depth_reduced", "The picture has more than 8 bits, and was decoded at 8.", []);

    public static NoticeKind SamplesRescaled { get; } = new(
        "samples_rescaled", "The result's format cannot hold the samples' values, so they were scaled from black to white.", ["format"]);

    public static NoticeKind MetadataTooLong { get; } = new(
        "metadata_too_long", "Some metadata is longer than the result's format holds, and was left out.", ["format"]);

    public static NoticeKind MetadataLeftOut { get; } = new(
        "metadata_left_out", "Some metadata cannot be read, or would mislead a reader of the result, and was left out.", []);

    public static NoticeKind GainMapLeftOut { get; } = new(
        "gain_map_left_out", "The picture has an HDR gain map, which the result lacks.", ["format"]);

    public static NoticeKind ClipLeftOut { get; } = new(
        "clip_left_out", "The picture is a motion photo, and the result lacks its video clip.", ["metadata", "format"]);

    public static NoticeKind AttachmentLeftOut { get; } = new(
        "attachment_left_out", "The file holds something else besides its picture, such as a depth map, which the result lacks.", []);

    public static NoticeKind ColourMosaic { get; } = new(
        "colour_mosaic", "The picture is a sensor's colour mosaic. Each colour was treated apart, and the result is a mosaic too.", []);

    public static NoticeKind RawCameraUnknown { get; } = new(
        "raw_camera_unknown", "LibRaw does not know the camera, so the colours, black and white of its RAW file may be wrong.", []);

    public static NoticeKind RawCorrectionsSkipped { get; } = new(
        "raw_corrections_skipped", "The DNG asks for corrections, such as of lens shading, which were not applied.", []);

    public static NoticeKind KernelLabelsRemoved { get; } = new(
        "kernel_labels_removed", "The kernel's first row or column only counted the others, and was left out.", []);

    public static NoticeKind KernelBackgroundRemoved { get; } = new(
        "kernel_background_removed", "The kernel had a noisy background, which was removed.", []);

    public static NoticeKind KernelNegativesClipped { get; } = new(
        "kernel_negatives_clipped", "The kernel had tiny negative weights, which were set to 0.", []);

    public static NoticeKind KernelHasNoMiddle { get; } = new(
        "kernel_has_no_middle", "A side of the kernel is even, so its centre had to be chosen.", []);

    public static IReadOnlyList<NoticeKind> All { get; } =
    [
        PagesLeftOut, StackCutShort, ChannelsLeftOut, AlphaFlattened, HdrClipped, DepthReduced, SamplesRescaled, MetadataTooLong,
        MetadataLeftOut, GainMapLeftOut, ClipLeftOut, AttachmentLeftOut, ColourMosaic, RawCameraUnknown, RawCorrectionsSkipped,
        KernelLabelsRemoved, KernelBackgroundRemoved, KernelNegativesClipped, KernelHasNoMiddle,
    ];
}
