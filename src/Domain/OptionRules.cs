using Deblur.Methods;
using static System.FormattableString;

namespace Deblur;

/// <summary>What makes options wrong. Only the picture's size is needed, so a service can refuse them before it decodes anything.</summary>
internal static class OptionRules
{
    public const int MinKernelSize = 3;
    private const double ShapeTolerance = 0.01;

    /// <summary>The shortest side on which a blur can be measured at all.</summary>
    public const int MinMeasurableSide = 32;

    /// <summary>The largest kernel that a side of this length can show.</summary>
    public static int LargestKernelFor(int side) => Math.Max(MinKernelSize, (side / 2 - 1) | 1);

    /// <summary>Checks what does not depend on the picture.</summary>
    public static void Check(DeblurOptions options)
    {
        var method = FindMethod(options.Method);
        CheckKernelSize(options.KernelSize, method);
        CheckRange("smoothing", options.Smoothing, DeblurOptions.MinSmoothing, DeblurOptions.MaxSmoothing);
        if (!Enum.IsDefined(options.Light))
        {
            throw new DeblurException("invalid_value", "light must be auto, linear or stored.");
        }

        if (!Enum.IsDefined(options.Finish))
        {
            throw new DeblurException("invalid_value", "finish must be auto, learned or plain.");
        }

        CheckScope(options);
        if (options.FocalLength is { } focalLength)
        {
            CheckRange("focalLength", focalLength, DeblurOptions.MinFocalLength, DeblurOptions.MaxFocalLength);
        }

        foreach (var (name, value) in options.Parameters)
        {
            CheckParameter(method, name, value);
        }
    }

    /// <summary>Checks everything, for an upright picture of this size.</summary>
    public static void Check(DeblurOptions options, int width, int height)
    {
        Check(options);
        CheckKernelFits("kernel", options.KnownBlur?.Kernel, width, height);
        CheckKernelFits("reference kernel", options.ReferenceKernel, width, height);
        if (options.Reference is { } reference)
        {
            CheckReference(reference.Width, reference.Height, width, height);
        }

        options.Field?.CheckFits(width, height);
        if (options.Mask is { } mask)
        {
            CheckMask(mask.Width, mask.Height, width, height);
        }

        if (options.FocusAt is var (x, y) && !new Region(0, 0, width, height).Contains(x, y))
        {
            throw new DeblurException(
                "invalid_value", Invariant($"focusAt is {x},{y}, which is outside the picture of {width} x {height}."));
        }

        if (options.Region is { } region)
        {
            CheckRegion(region, options.KernelSize, width, height);
        }
    }

    public static void CheckReference(int referenceWidth, int referenceHeight, int width, int height)
    {
        if ((referenceWidth, referenceHeight) != (width, height))
        {
            throw new DeblurException(
                "reference_size_mismatch",
                $"The reference is {referenceWidth} x {referenceHeight} and the picture is {width} x {height}. "
                + "They must be the same size.");
        }
    }

    /// <summary>A mask of any size will do if it has the picture's shape, but for the rounding of its sides.</summary>
    public static void CheckMask(int maskWidth, int maskHeight, int width, int height)
    {
        if (Math.Abs((long)maskWidth * height - (long)maskHeight * width) > width + height + ShapeTolerance * maskWidth * height)
        {
            throw new DeblurException(
                "mask_shape_mismatch",
                $"The mask is {maskWidth} x {maskHeight} and the picture is {width} x {height}. They must have the same shape.");
        }
    }

    public static MethodInfo FindMethod(string name) => MethodCatalogue.Named(name).Info;

    private static void CheckScope(DeblurOptions options)
    {
        var fault = options switch
        {
            _ when !Enum.IsDefined(options.Blur) => "blur must be auto, uniform or varying.",
            _ when !Enum.IsDefined(options.Restore) => "restore must be auto, region or all.",
            _ when !Enum.IsDefined(options.Focus) => "focus must be auto, all or keep.",
            { Restore: RestoreScope.Region, Region: null } =>
                "restore is 'region', and there is no region. Give one, or leave restore out.",
            { Kernel: not null, Field: not null } => "There is both a known kernel and a known field. Give one of them.",
            { Shape: not null } and ({ Kernel: not null } or { Field: not null }) =>
                "There is both a shape and a known kernel or field. Give one of them.",
            _ => null,
        };
        if (fault is not null)
        {
            throw new DeblurException("invalid_value", fault);
        }
    }

    private static void CheckKernelSize(int? size, MethodInfo method)
    {
        if (size < MinKernelSize - 1)
        {
            throw new DeblurException("invalid_value", Invariant($"kernelSize is {size}, and must be at least {MinKernelSize}."));
        }

        if (size > method.MaxKernelSize)
        {
            throw new DeblurException(
                "kernel_too_large", $"kernelSize is {size}, and the limit of the method {method.Name} is {method.MaxKernelSize}.");
        }
    }

    private static void CheckParameter(MethodInfo method, string name, double value)
    {
        var parameter = method.Parameters.FirstOrDefault(known => known.Name.Equals(name, StringComparison.OrdinalIgnoreCase));
        if (parameter is null)
        {
            var advice = method.Parameters.Count == 0
                ? "It takes none."
                : Spelling.Hint(name, [.. method.Parameters.Select(known => known.Name)], "parameters");
            throw new DeblurException("unknown_parameter", $"The method {method.Name} has no parameter {Spelling.Quote(name)}. {advice}");
        }

        CheckRange(parameter.Name, value, parameter.Min, parameter.Max);
        if (parameter.WholeNumber && !double.IsInteger(value))
        {
            throw new DeblurException("invalid_value", Invariant($"{parameter.Name} is {value}, and must be a whole number."));
        }
    }

    private static void CheckRange(string name, double value, double min, double max)
    {
        if (!(value >= min && value <= max))
        {
            throw new DeblurException("invalid_value", Invariant($"{name} is {value}, and must be from {min} to {max}."));
        }
    }

    private static void CheckKernelFits(string name, Kernel? kernel, int width, int height)
    {
        if (kernel is not null && (kernel.Width > (width | 1) || kernel.Height > (height | 1)))
        {
            throw new DeblurException(
                "kernel_too_large",
                $"The {name} is {kernel.Width} x {kernel.Height}, which is larger than the picture, {width} x {height}.");
        }
    }

    private static void CheckRegion(Region region, int? kernelSize, int width, int height)
    {
        var named = Invariant($"The region of {region.Width} x {region.Height} at {region.X},{region.Y}");
        if (region.X < 0 || region.Y < 0 || (long)region.X + region.Width > width || (long)region.Y + region.Height > height)
        {
            throw new DeblurException("invalid_region", $"{named} reaches outside the picture, which is {width} x {height}.");
        }

        var size = (kernelSize ?? MinKernelSize) | 1;
        var needed = Math.Max(MinMeasurableSide, 2 * size);
        if (Math.Min(region.Width, region.Height) < needed)
        {
            throw new DeblurException(
                "invalid_region", $"{named} is too small for a kernel of {size} x {size}. Make it at least {needed} x {needed}.");
        }
    }
}
