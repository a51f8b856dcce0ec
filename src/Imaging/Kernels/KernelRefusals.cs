using Deblur.Imaging.Formats;

namespace Deblur.Imaging.Kernels;

/// <summary>The words in which a kernel's file is refused.</summary>
internal static class KernelRefusals
{
    public static DeblurException Invalid(string message) => new(ErrorCodes.InvalidKernel, message);

    public static void CheckSize(int width, int height)
    {
        if (Math.Max(width, height) > Kernel.MaxSize)
        {
            throw new DeblurException(
                ErrorCodes.KernelTooLarge, $"The kernel is {width} x {height}, and the limit is {Kernel.MaxSize} x {Kernel.MaxSize}.");
        }
    }
}
