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
    public bool IsBlurred => Blurred > 0.5f;

    /// <summary>The chance that there is detail, and that it is blurred.</summary>
    public float BlurredDetail => Detail * Blurred;

    /// <summary>The chance that there is detail, and that it is sharp.</summary>
    public float SharpDetail => Detail - BlurredDetail;

    public BlurKind Kind => Likeliest(Kinds);

    /// <summary>In degrees, anticlockwise from the right.</summary>
    public float Angle => (float.RadiansToDegrees(-MathF.Atan2(Elongation.Y, Elongation.X)) / 2 + 180) % 180;

    public static BlurKind Likeliest(Vector3 kinds) => Enum.GetValues<BlurKind>().MaxBy(kind => kinds[(int)kind]);
}
