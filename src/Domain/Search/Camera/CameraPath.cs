using System.Numerics;
using Deblur.Blurs;
using Deblur.Kernels;

namespace Deblur.Search;

/// <summary>
/// An estimate of the camera's rotation during the exposure: weighted poses on a grid at one scale, and the lens that maps them to local
/// kernels.
/// </summary>
/// <param name="Cloud">The poses.</param>
/// <param name="Lens">The lens, for the picture at full resolution.</param>
/// <param name="Scale">The scale of the estimate: its pixels per pixel of the picture.</param>
internal sealed record CameraPath(PoseCloud Cloud, Lens Lens, double Scale)
{
    // The grid's spacing in roll: the pixels by which one step moves a corner. It can exceed 1 because most of the picture is much nearer
    // the centre, and moves less.
    private const float RollStep = 1.4f;

    /// <summary>The standard deviation of a corner's movement by roll, in the picture's pixels.</summary>
    public double Roll => RollStep * Cloud.RollSpread / Scale;

    // The grid's spacing in yaw and pitch: the pixels by which one step moves the centre. Perspective moves the edges further, so this is
    // chosen to make the mean over the frame one pixel. The focal length then affects only how the blur varies, and not its mean size.
    private float ShiftStep => 1 / (1 + Lens.Radius * Lens.Radius / (6 * Lens.FocalLength * Lens.FocalLength));

    /// <summary>A steady turn by <see cref="StraightTurn"/>'s three numbers, as a thick line of poses.</summary>
    public static CameraPath Along(Vector3 turn, Lens lens, double scale)
    {
        var path = new CameraPath(new PoseCloud([]), lens, scale);
        return path with { Cloud = PoseCloud.Line((float)scale * turn / new Vector3(path.ShiftStep, path.ShiftStep, RollStep)) };
    }

    public CameraPath At(double scale) => scale == Scale ? this : new CameraPath(Cloud.Rescaled(scale / Scale), Lens, scale);

    /// <summary>The displacement that each of these poses causes at a position in the picture, in pixels of this scale.</summary>
    public Vector2[] Shifts(PoseCell[] cells, (float X, float Y) place)
    {
        var motion = Lens.MotionAt(place.X, place.Y);
        var (shift, roll) = (ShiftStep, RollStep);
        return Array.ConvertAll(cells, cell => new Pose(shift * cell.X, shift * cell.Y, roll * cell.Roll, 0).Shift(motion));
    }

    /// <summary>The kernel at a place of the picture, in pixels of this scale.</summary>
    public Plane KernelAt((float X, float Y) place)
    {
        var projection = new PoseProjection(Shifts([.. Cloud.Weights.Select(entry => entry.Cell)], place));
        return projection.KernelOf([.. Cloud.Weights.Select(entry => entry.Weight)]);
    }

    /// <summary>The largest kernel extent among the picture's four corners, in pixels of this scale.</summary>
    public int KernelSize()
    {
        (float, float)[] corners = [(0, 0), (Lens.Width, 0), (0, Lens.Height), (Lens.Width, Lens.Height)];
        return corners.Max(corner =>
        {
            using var kernel = KernelAt(corner);
            return kernel.Extent();
        });
    }

    /// <summary>
    /// The path as a blur at full resolution. Poses are taken relative to their mean, so that deblurring does not shift or rotate the
    /// picture.
    /// </summary>
    public CameraBlur ToBlur()
    {
        var cloud = At(1).Cloud;
        float x = (float)cloud.Mean(cell => cell.X), y = (float)cloud.Mean(cell => cell.Y), roll = (float)cloud.Mean(cell => cell.Roll);
        return new CameraBlur(Lens, [.. cloud.Weights.Select(entry =>
            new Pose(ShiftStep * (entry.Cell.X - x), ShiftStep * (entry.Cell.Y - y), RollStep * (entry.Cell.Roll - roll), entry.Weight))]);
    }
}
