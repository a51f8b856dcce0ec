namespace Deblur.Imaging.Formats;

/// <summary>What a <see cref="DeblurException"/> is about, which decides its HTTP status.</summary>
internal enum FaultKind
{
    WrongValue = 422,
    TooLarge = 413,
    NotAPicture = 415,
}

/// <summary>Every <see cref="DeblurException.Code"/>, the library's included.</summary>
internal static class ErrorCodes
{
    public const string UnsupportedFormat = "unsupported_format";
    public const string DamagedPicture = "damaged_picture";
    public const string TooManyPixels = "too_many_pixels";
    public const string TooLargeForFormat = "too_large_for_format";
    public const string UnknownField = "unknown_field";
    public const string UnknownMethod = "unknown_method";
    public const string UnknownParameter = "unknown_parameter";
    public const string InvalidValue = "invalid_value";
    public const string InvalidRegion = "invalid_region";
    public const string InvalidKernel = "invalid_kernel";
    public const string KernelTooLarge = "kernel_too_large";
    public const string ReferenceSizeMismatch = "reference_size_mismatch";
    public const string MaskShapeMismatch = "mask_shape_mismatch";
    public const string InvalidField = "invalid_field";
    public const string FieldSizeMismatch = "field_size_mismatch";

    /// <summary>Each code with its meaning.</summary>
    public static IReadOnlyDictionary<string, string> Meanings { get; } = new Dictionary<string, string>
    {
        [UnsupportedFormat] = "The file is not a picture in a format that is read.",
        [DamagedPicture] = "The picture is cut short or corrupt.",
        [TooManyPixels] = "The picture has more pixels than the limit.",
        [TooLargeForFormat] = "A side of the picture is longer than the result's format can hold.",
        [UnknownField] = "There is no option of this name.",
        [UnknownMethod] = "There is no method of this name.",
        [UnknownParameter] = "The method has no parameter of this name.",
        [InvalidValue] = "An option's value is of the wrong type, out of range, or given twice.",
        [InvalidRegion] = "The region is malformed, reaches outside the picture, or is too small for the kernel.",
        [InvalidKernel] = "The kernel file cannot be read, or its weights are not a blur.",
        [KernelTooLarge] = "The kernel is larger than the limit or than the picture.",
        [ReferenceSizeMismatch] = "The reference and the picture differ in size.",
        [MaskShapeMismatch] = "The mask and the picture differ in shape.",
        [InvalidField] = "The saved field is damaged, too large, or of a later version.",
        [FieldSizeMismatch] = "The saved field is of a picture of another size.",
    };

    public static FaultKind KindOf(string code) => code switch
    {
        UnsupportedFormat => FaultKind.NotAPicture,
        TooManyPixels => FaultKind.TooLarge,
        _ => FaultKind.WrongValue,
    };
}
