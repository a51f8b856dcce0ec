using System.Numerics;

namespace Deblur.Blurs;

/// <summary>
/// How a small turn of the camera moves each point of its picture (Whyte, Sivic, Zisserman and Ponce 2010, to first order).
/// </summary>
/// <param name="Width">The picture's.</param>
/// <param name="Height">The same.</param>
/// <param name="FocalLength">In pixels.</param>
internal sealed record Lens(int Width, int Height, float FocalLength)
{
    // A phone's main camera, in millimetres. Too wide a guess costs a long lens little, since its blur hardly differs anyway.
    private const double UsualFocalLength = 28;

    // In millimetres: the diagonal of a frame of 35 mm film, for which focal lengths are given.
    private const double FilmDiagonal = 43.27;

    /// <summary>The distance from the centre to a corner.</summary>
    public float Radius => float.Hypot(Width, Height) / 2;

    /// <summary>From a 35 mm equivalent in millimetres, if that is known.</summary>
    public static Lens Of(int width, int height, double? millimetres) =>
        new(width, height, (float)((millimetres ?? UsualFocalLength) / FilmDiagonal * double.Hypot(width, height)));

    /// <summary>
    /// The movement at a place for each pixel of a pose's <see cref="Pose.X"/>, <see cref="Pose.Y"/> and <see cref="Pose.Roll"/>.
    /// </summary>
    public Matrix3x2 MotionAt(float x, float y)
    {
        Vector2 from = new(x - (Width - 1) / 2f, y - (Height - 1) / 2f), angle = from / FocalLength, corner = from / Radius;
        var shear = angle.X * angle.Y;
        return new Matrix3x2(1 + angle.X * angle.X, shear, shear, 1 + angle.Y * angle.Y, -corner.Y, corner.X);
    }
}
