using Deblur.Imaging.Formats;
using Deblur.Imaging.Metadata;

namespace Deblur.Imaging.Options;

/// <summary>The one declaration of a job's options.</summary>
internal static class JobOptions
{
    public static JobOption Image { get; } = new("image", null, OptionType.File, $"The blurred picture: {PictureFormats.Readable}.");

    public static JobOption ImageFrom { get; } = new(
        "imageFrom", null, OptionType.Text, "The id of a job whose picture is used, in place of image. Nothing is uploaded.");

    public static JobOption Upload { get; } = new("upload", null, OptionType.Text, "The id of a finished upload, in place of image.");

    // On the command line it is the command 'check'.
    public static JobOption Task { get; } = new(
        "task", null, OptionType.Choice, "Whether to remove the blur, or only to measure it, which is quick and makes no picture.")
    {
        Allowed = ["deblur", "check"],
        Default = "deblur",
        Apply = (settings, value) => settings with { Task = value.AsChoice<JobTask>() },
    };

    public static JobOption Method { get; } = new("method", "--method", OptionType.Choice, "How to find the blur.")
    {
        Allowed = [.. Deblurrer.Methods.Select(method => method.Name)],
        Default = "auto",
        Apply = (settings, value) => settings with { Method = OptionRules.FindMethod(value.Text).Name },
    };

    public static JobOption KernelSize { get; } = new(
        "kernelSize", "--kernel-size", OptionType.Integer, "The most pixels that the blur can span. Left out, it is found.")
    {
        Min = 3,
        Max = Deblurrer.Methods.Max(method => method.MaxKernelSize),
        Example = "35",
        Apply = (settings, value) => settings with { KernelSize = value.AsInteger() },
    };

    public static JobOption Region { get; } = new(
        "region", "--region", OptionType.Text, "Where to measure the blur: x,y,width,height in the upright picture.")
    {
        Example = "100,50,400,300",
        Apply = (settings, value) => settings with { Region = value.AsRegion() },
    };

    public static JobOption Blur { get; } = new(
        "blur", "--blur", OptionType.Choice, "Whether one kernel blurs everything, or the blur varies: a turning camera, a moving part.")
    {
        Allowed = ["auto", "uniform", "varying"],
        Default = "auto",
        Apply = (settings, value) => settings with { Blur = value.AsChoice<BlurModel>() },
    };

    public static JobOption Restore { get; } = new(
        "restore", "--restore", OptionType.Choice, "Where to remove the blur: wherever it fits, only inside the region, or everywhere.")
    {
        Allowed = ["auto", "region", "all"],
        Default = "auto",
        Apply = (settings, value) => settings with { Restore = value.AsChoice<RestoreScope>() },
    };

    public static JobOption Focus { get; } = new(
        "focus",
        "--focus",
        OptionType.Choice,
        "Where defocus is mended: where nothing of note is in focus, and on print (auto); wherever it is soft (all); or nowhere (keep).")
    {
        Allowed = ["auto", "all", "keep"],
        Default = "auto",
        Apply = (settings, value) => settings with { Focus = value.AsChoice<Focus>() },
    };

    public static JobOption FocusAt { get; } = new(
        "focusAt", "--focus-at", OptionType.Text, "x,y in the upright picture: make the thing there sharp, and keep the rest.")
    {
        Example = "510,270",
        Apply = (settings, value) => settings with { FocusAt = value.AsPoint() },
    };

    public static JobOption Shape { get; } = new(
        "shape",
        "--shape",
        OptionType.Text,
        "A known blur in pixels: disc:RADIUS, gaussian:SIGMA, or line:LENGTH,DEGREES anticlockwise from the right. Nothing is estimated.")
    {
        Example = "disc:4.5",
        Apply = (settings, value) => settings with { Shape = BlurShape.Parse(value.Text) },
    };

    public static JobOption Mask { get; } = new(
        "mask", "--mask", OptionType.File, "A picture of the input's shape, at any size: white is measured and restored, black is kept.");

    public static JobOption Kernel { get; } = new(
        "kernel", "--kernel", OptionType.File, "A known kernel, as CSV or as a picture, or a saved field. Nothing is estimated.");

    public static JobOption KernelFrom { get; } = new(
        "kernelFrom", null, OptionType.Text, "The id of a job whose kernel and light are used. Nothing is estimated.");

    public static JobOption Reference { get; } = new(
        "reference", "--reference", OptionType.File, "The sharp picture. Adds PSNR, SSIM and ISNR to the metrics.");

    public static JobOption ReferenceKernel { get; } = new(
        "referenceKernel", "--reference-kernel", OptionType.File, "The true kernel. Adds error ratio and kernel similarity.");

    public static JobOption Light { get; } = new(
        "light", "--light", OptionType.Choice, "Where the blur happened: in linear light, as in a camera, or in the stored values.")
    {
        Allowed = ["auto", "linear", "stored"],
        Default = "auto",
        Apply = (settings, value) => settings with { Light = value.AsChoice<Light>() },
    };

    public static JobOption Smoothing { get; } = new(
        "smoothing", "--smoothing", OptionType.Number, "Multiplies the noise suppression of the final restoration.")
    {
        Min = DeblurOptions.MinSmoothing,
        Max = DeblurOptions.MaxSmoothing,
        Default = "1",
        Apply = (settings, value) => settings with { Smoothing = value.AsNumber() },
    };

    public static JobOption Finish { get; } = new(
        "finish",
        "--finish",
        OptionType.Choice,
        "What follows deconvolution: a small network against ringing and noise (learned), or nothing (plain). "
        + "auto is learned for a photograph, and plain for scientific samples.")
    {
        Allowed = ["auto", "plain", "learned"],
        Default = "auto",
        Apply = (settings, value) => settings with { Finish = value.AsChoice<Finish>() },
    };

    public static JobOption Always { get; } = new(
        "always", "--always", OptionType.Switch, "Restore with the best guess even where auto would leave the picture alone.")
    {
        Default = "false",
        Apply = (settings, value) => settings with { Always = value.AsSwitch() },
    };

    public static JobOption Format { get; } = new(
        "format", "--format", OptionType.Choice, "The result's format. Left out, it follows the input's.")
    {
        Allowed = ["png", "jpeg", "webp", "tiff", "fits"],
        Apply = (settings, value) => settings with { Format = value.AsFormat() },
    };

    public static JobOption Quality { get; } = new("quality", "--quality", OptionType.Integer, "The quality of a JPEG or lossy WebP.")
    {
        Min = JobSettings.MinQuality,
        Max = JobSettings.MaxQuality,
        Default = $"{JobSettings.DefaultQuality}",
        Apply = (settings, value) => settings with { Quality = value.AsBoundedInteger() },
    };

    public static JobOption Metadata { get; } = new(
        "metadata", "--metadata", OptionType.Choice, "The metadata that the result keeps. The default is all but the location.")
    {
        Allowed = ["default", "all", "none"],
        Default = "default",
        Apply = (settings, value) => settings with { Metadata = value.AsChoice<MetadataRule>() },
    };

    public static JobOption Parameters { get; } = new("parameters", "--set", OptionType.Parameters, "The method's own parameters.")
    {
        Example = "{}",
        Apply = (settings, value) => settings with { Parameters = value.AsParameters() },
    };

    public static JobOption WebhookUrl { get; } = new("webhookUrl", null, OptionType.Text, "An address that is called when the job ends.");

    public static IReadOnlyList<JobOption> All { get; } =
    [
        Image, ImageFrom, Method, KernelSize, Region, Blur, Restore, Mask, Kernel, KernelFrom, Reference, ReferenceKernel,
        Light, Smoothing, Finish, Always, Format, Quality, Metadata, Parameters, WebhookUrl, Task, Upload, Focus, FocusAt, Shape,
    ];

    /// <summary>
    /// Reads and checks text fields as people type them. An empty field is absent.
    /// Ids and <c>webhookUrl</c> are let through, for the service to read.
    /// </summary>
    public static JobSettings Parse(IEnumerable<KeyValuePair<string, string?>> fields) => Parse(fields, new JobSettings());

    /// <summary>The same, from other defaults.</summary>
    public static T Parse<T>(IEnumerable<KeyValuePair<string, string?>> fields, T defaults)
        where T : JobSettings
    {
        JobSettings settings = defaults;
        var seen = new HashSet<string>();
        foreach (var (name, text) in fields)
        {
            var option = Find(name);
            if (string.IsNullOrWhiteSpace(text))
            {
                continue;
            }

            if (option.Type == OptionType.File)
            {
                throw new DeblurException(
                    ErrorCodes.InvalidValue, $"{option.Name} must be a file, not text. With curl, write -F {option.Name}=@FILE.");
            }

            if (!seen.Add(option.Name))
            {
                throw new DeblurException(ErrorCodes.InvalidValue, $"{option.Name} is given twice. Give it once.");
            }

            settings = option.Apply?.Invoke(settings, new OptionValue(option, text.Trim())) ?? settings;
        }

        OptionRules.Check(settings.ToOptions());

        // A record's copies keep its type.
        return (T)settings;
    }

    /// <summary>The option of this name, in any letter case.</summary>
    public static JobOption Find(string name) =>
        All.FirstOrDefault(option => option.Name.Equals(name.Trim(), StringComparison.OrdinalIgnoreCase))
        ?? throw new DeblurException(
            ErrorCodes.UnknownField,
            $"There is no field {Spelling.Quote(name)}. {Spelling.Hint(name, [.. All.Select(option => option.Name)], "fields")}");
}
