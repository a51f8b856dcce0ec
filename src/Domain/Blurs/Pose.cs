using System.Numerics;

namespace Deblur.Blurs;

/// <summary>One direction in which a camera pointed, measured in the pixels by which it moves the picture.</summary>
/// <param name="X">The centre's movement to the right, from yaw.</param>
/// <param name="Y">Its movement down, from pitch.</param>
/// <param name="Roll">A corner's movement clockwise about the centre.</param>
/// <param name="Weight">The share of the exposure that was spent there.</param>
internal readonly record struct Pose(float X, float Y, float Roll, float Weight)
{
    /// <summary>How far it moves the place that has this <see cref="Lens.MotionAt"/>.</summary>
    public Vector2 Shift(in Matrix3x2 motion) =>
        new(X * motion.M11 + Y * motion.M21 + Roll * motion.M31, X * motion.M12 + Y * motion.M22 + Roll * motion.M32);
}
