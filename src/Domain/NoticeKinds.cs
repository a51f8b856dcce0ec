namespace Deblur;

/// <summary>The notices about a picture's blur. Imaging declares those about files. A released code never changes.</summary>
internal static class NoticeKinds
{
    public static NoticeKind AlreadySharp { get; } = new(
        "already_sharp", "The picture, or the place that was pointed at, is sharp, and it is unchanged.", ["region", "always"]);

    public static NoticeKind SoftPart { get; } = new(
        "soft_part", "A part is out of focus. That is taken to be meant, and the picture is unchanged.", ["focusAt", "focus"]);

    public static NoticeKind PartlyRestored { get; } = new(
        "partly_restored", "Only a part of the picture was restored, and the rest is unchanged.", ["focusAt", "mask"]);

    public static NoticeKind BlurNotFound { get; } = new(
        "blur_not_found",
        "No blur was found that can be removed safely, and the picture is unchanged.",
        ["region", "kernelSize", "always"]);

    public static NoticeKind CameraPathNotFound { get; } = new(
        "camera_path_not_found",
        "The blur differs across the frame, no path of the camera explains it, and the picture is unchanged.",
        ["region", "kernelSize", "always"]);

    public static NoticeKind PartlySharp { get; } = new(
        "partly_sharp", "Removing the blur would harm the sharp parts, so the picture is unchanged.",
        ["focusAt", "mask", "region", "always"]);

    public static NoticeKind Interlaced { get; } = new("interlaced", "The picture is a frame of interlaced video, and is unchanged.", []);

    public static NoticeKind TooSmall { get; } = new(
        "too_small", "The picture, or the white of its mask, is too small to measure a blur in, and it is unchanged.", ["kernel"]);

    public static NoticeKind NoEdges { get; } = new(
        "no_edges", "There is no detail to measure a blur by, and the picture is unchanged.", ["region", "kernel"]);

    public static NoticeKind BestGuess { get; } = new(
        "best_guess", "The picture would have been left alone, and was restored because of 'always'.", []);

    public static NoticeKind ProbablyWorse { get; } = new(
        "probably_worse", "The picture was restored with a blur that fits it badly, and is probably no better than the input.", []);

    public static NoticeKind NothingRemoved { get; } = new(
        "nothing_removed", "The picture was restored, because of 'always' or in a given part, and that changed no pixel.", []);

    public static NoticeKind StreakedBackground { get; } = new(
        "streaked_background", "The background was streaked, as when the camera follows a subject, and it was restored.", ["mask"]);

    public static NoticeKind KernelLimitedByPicture { get; } = new(
        "kernel_limited_by_picture", "The kernel was made smaller than asked, because the picture is too small for it.", []);

    public static NoticeKind KernelLimitedByMethod { get; } = new(
        "kernel_limited_by_method", "The blur seems longer than the chosen method can measure.", ["method"]);

    public static IReadOnlyList<NoticeKind> All { get; } =
    [
        AlreadySharp, BlurNotFound, CameraPathNotFound, PartlySharp, Interlaced, TooSmall, NoEdges, BestGuess, ProbablyWorse,
        NothingRemoved, StreakedBackground, KernelLimitedByPicture, KernelLimitedByMethod, SoftPart, PartlyRestored,
    ];
}
