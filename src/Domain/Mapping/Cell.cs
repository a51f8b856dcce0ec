using System.Numerics;

namespace Deblur.Mapping;

/// <summary>What the map's network sees at one place.</summary>
/// <param name="Detail">The chance that there is anything to see.</param>
/// <param name="Blurred">The chance that it is blurred.</param>
/// <param name="Size">The blur's longest extent in the picture's pixels, if it is.</param>
/// <param name="Kinds">The chance of each <see cref="BlurKind"/>.</param>
/// <param name="Elongation">
/// The cosine and sine of twice the blur's angle from the right towards the bottom, times 1 for a line and 0 for a disc.
/// </param>
internal readonly record struct Cell(float Detail, float Blurred, float Size, Vector3 Kinds, Vector2 Elongation)
{
    // The map's usual errors: of a direction in radians, and of the logarithm of a size.
    private const float AngleError = 0.3f, SizeError = 0.5f;

    public bool IsBlurred => Blurred > 0.5f;

    /// <summary>The chance that there is detail, and that it is blurred.</summary>
    public float BlurredDetail => Detail * Blurred;

    /// <summary>The chance that there is detail, and that it is sharp.</summary>
    public float SharpDetail => Detail - BlurredDetail;

    /// <summary>The chance that there is detail, and that a movement blurred it.</summary>
    public float MovedDetail => BlurredDetail * (1 - Kinds[(int)BlurKind.Defocus]);

    public BlurKind Kind => Likeliest(Kinds);

    /// <summary>In degrees, anticlockwise from the right.</summary>
    public float Angle => (float.RadiansToDegrees(-MathF.Atan2(Elongation.Y, Elongation.X)) / 2 + 180) % 180;

    /// <summary>A straight motion of its size and direction, from end to end.</summary>
    public Vector2 Motion => Size * new Vector2(float.CosPi(Angle / 180), -float.SinPi(Angle / 180));

    /// <summary>From 0 to 1: how well its blur agrees with a straight motion. The map knows a direction better than a length.</summary>
    public float Likeness(Vector2 motion)
    {
        var cosine = Math.Abs(Vector2.Dot(Motion, motion)) / (Size * motion.Length() + 1e-6f);
        var (turn, stretch) = (MathF.Acos(Math.Min(1, cosine)) / AngleError, MathF.Log(Size / motion.Length()) / SizeError);
        return MathF.Exp(-(turn * turn + stretch * stretch) / 2);
    }

    public static BlurKind Likeliest(Vector3 kinds) => Enum.GetValues<BlurKind>().MaxBy(kind => kinds[(int)kind]);
}
