using System.Numerics;

namespace Deblur.Kernels;

internal static class Elongations
{
    /// <summary>As the map gives it: the cosine and sine of twice a kernel's angle, times 1 for a long line and 0 for a disc.</summary>
    public static Vector2 Elongation(this KernelMoments moments) =>
        new Vector2((float)(moments.Xx - moments.Yy), 2 * (float)moments.Xy) / (float)(moments.Xx + moments.Yy + 0.5);
}
