namespace Deblur.Blurs;

/// <summary>The blur of a turning camera: a weighted sum of views of the sharp picture, one for each pose on its path.</summary>
internal sealed class CameraBlur : BlurField
{
    // A kernel between the places that were looked at may be a little larger.
    private const int Slack = 2;

    public CameraBlur(Lens lens, IReadOnlyList<Pose> poses)
    {
        (Lens, Poses) = (lens, poses);
        Kernel = KernelAt(lens.Width / 2, lens.Height / 2);
        var edges = Enumerable.Range(0, 9).Select(i => KernelAt(i % 3 * (lens.Width - 1) / 2, i / 3 * (lens.Height - 1) / 2)).ToArray();
        LargestKernel = (edges.Max(kernel => kernel.Width) + Slack, edges.Max(kernel => kernel.Height) + Slack);

        // How far a pose moves a corner against the centre; the ends of an even path lie √3 standard deviations out.
        var corner = lens.MotionAt(0, 0) - lens.MotionAt(lens.Width / 2f, lens.Height / 2f);
        var variance = poses.Sum(pose => pose.Weight * pose.Shift(corner).LengthSquared()) / poses.Sum(pose => pose.Weight);
        ChangePerPixel = MathF.Sqrt(3 * variance) / lens.Radius;
    }

    public Lens Lens { get; }

    public IReadOnlyList<Pose> Poses { get; }

    public override FieldKind Kind => FieldKind.Camera;

    public override Kernel Kernel { get; }

    internal override Region? Frame => new Region(0, 0, Lens.Width, Lens.Height);

    internal override (int Width, int Height) LargestKernel { get; }

    internal override float ChangePerPixel { get; }

    /// <summary>Not centred again for each place: neighbouring tiles must agree on where the sharp picture lies.</summary>
    public override Kernel KernelAt(int x, int y)
    {
        var motion = Lens.MotionAt(x, y);
        var projection = new PoseProjection([.. Poses.Select(pose => pose.Shift(motion))]);
        using var weights = projection.KernelOf([.. Poses.Select(pose => pose.Weight)]);
        return new Kernel(weights.Values, weights.Width, weights.Height);
    }

    internal override BlurField Shrunk(int shrink) => new CameraBlur(
        new Lens(Lens.Width / shrink, Lens.Height / shrink, Lens.FocalLength / shrink),
        [.. Poses.Select(pose => new Pose(pose.X / shrink, pose.Y / shrink, pose.Roll / shrink, pose.Weight))]);
}
