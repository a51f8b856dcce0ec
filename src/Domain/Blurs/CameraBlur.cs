using System.Numerics;

namespace Deblur.Blurs;

/// <summary>The blur of a turning camera: a weighted sum of views of the sharp picture, one for each pose on its path.</summary>
internal sealed class CameraBlur : BlurField
{
    public CameraBlur(Lens lens, IReadOnlyList<Pose> poses)
    {
        (Lens, Poses) = (lens, poses);
        Kernel = KernelAt(lens.Width / 2, lens.Height / 2);
    }

    public Lens Lens { get; }

    public IReadOnlyList<Pose> Poses { get; }

    public override FieldKind Kind => FieldKind.Camera;

    public override Kernel Kernel { get; }

    internal override Region? Frame => new Region(0, 0, Lens.Width, Lens.Height);

    /// <summary>Not centred again for each place: neighbouring tiles must agree on where the sharp picture lies.</summary>
    public override Kernel KernelAt(int x, int y)
    {
        var motion = Lens.MotionAt(x, y);
        var most = new Vector2(Kernel.MaxSize / 2 - 1);
        var shifts = Poses.Select(pose => Vector2.Clamp(pose.Shift(motion), -most, most)).ToArray();
        var reach = shifts.Aggregate(Vector2.Zero, (far, shift) => Vector2.Max(far, Vector2.Abs(shift)));
        using var weights = Plane.Zeros(2 * (int)reach.X + 3, 2 * (int)reach.Y + 3);
        for (var i = 0; i < shifts.Length; i++)
        {
            weights.Spread(weights.Width / 2 + shifts[i].X, weights.Height / 2 + shifts[i].Y, Poses[i].Weight);
        }

        return new Kernel(weights.Values, weights.Width, weights.Height);
    }
}
