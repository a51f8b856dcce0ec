using System.Numerics;
using Deblur.Blurs;
using Deblur.Kernels;

namespace Deblur.Search;

/// <summary>An estimate of a turning camera: its poses on the grid of one scale, and its lens.</summary>
/// <param name="Cloud">The poses.</param>
/// <param name="Lens">That of the picture at its own size.</param>
/// <param name="Scale">The grid's cells for each of the picture's pixels.</param>
internal sealed record CameraPath(PoseCloud Cloud, Lens Lens, double Scale)
{
    // Most of a picture is well inside its corners, so angles may be a little more than a pixel apart there.
    private const float RollStep = 1.4f;

    /// <summary>The standard deviation of a corner's movement by roll, in the picture's pixels.</summary>
    public double Roll => RollStep * Cloud.RollSpread / Scale;

    // A cell moves the whole picture by a pixel on average, so that a change of lens changes only how the blur varies.
    private float ShiftStep => 1 / (1 + Lens.Radius * Lens.Radius / (6 * Lens.FocalLength * Lens.FocalLength));

    public CameraPath At(double scale) => scale == Scale ? this : new CameraPath(Cloud.Rescaled(scale / Scale), Lens, scale);

    /// <summary>Where each of these cells moves a place of the picture, in pixels of this scale.</summary>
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

    /// <summary>The side of a window that holds the kernel of any place, in pixels of this scale.</summary>
    public int KernelSize()
    {
        (float, float)[] corners = [(0, 0), (Lens.Width, 0), (0, Lens.Height), (Lens.Width, Lens.Height)];
        return corners.Max(corner =>
        {
            using var kernel = KernelAt(corner);
            return kernel.Extent();
        });
    }

    /// <summary>At the picture's own size, about the mean pose, so that the picture stays put.</summary>
    public CameraBlur ToBlur()
    {
        var cloud = At(1).Cloud;
        float x = (float)cloud.Mean(cell => cell.X), y = (float)cloud.Mean(cell => cell.Y), roll = (float)cloud.Mean(cell => cell.Roll);
        return new CameraBlur(Lens, [.. cloud.Weights.Select(entry =>
            new Pose(ShiftStep * (entry.Cell.X - x), ShiftStep * (entry.Cell.Y - y), RollStep * (entry.Cell.Roll - roll), entry.Weight))]);
    }
}
