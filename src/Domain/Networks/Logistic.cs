using System.Numerics;

namespace Deblur.Networks;

/// <summary>From the logarithm of odds to a share.</summary>
internal static class Logistic
{
    public static double Of(double odds) => 1 / (1 + Math.Exp(-odds));

    public static Vector<float> Of(Vector<float> odds) => Vector<float>.One / (Vector<float>.One + Vector.Exp(-odds));
}
