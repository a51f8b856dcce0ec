using System.Numerics;
using Deblur.Blurs;
using Deblur.Mapping;

namespace Deblur.Search;

/// <summary>
/// Fits a steady turn of the camera to the sizes and directions on the map. One kernel cannot say how the roll goes with the yaw and pitch,
/// and this does, before any search.
/// </summary>
internal static class StraightTurn
{
    // The turn is fitted to the map in a grid of this many places each way.
    private const int PlacesAcross = 6;

    // The number of directions from which the fit starts.
    private const int StartingAngles = 6;

    // The fit ends when its step has been halved this many times.
    private const int Halvings = 6;

    /// <summary>From end to end, in the picture's pixels: the yaw and the pitch at the centre, and the roll at a corner.</summary>
    public static Vector3 Of(CellGrid map, Lens lens)
    {
        var size = map.Size();
        var places = map.Frame.Cells(PlacesAcross, PlacesAcross)
            .Select(place => (map.Within(place, null).Mean(), lens.MotionAt(place.X + place.Width / 2, place.Y + place.Height / 2)))
            .ToArray();

        // The fourth number is the width of the path, which stands for its bends.
        var fits =
            from angle in Enumerable.Range(0, StartingAngles)
            let direction = float.SinCosPi(2f * angle / StartingAngles)
            select Descend(size * new Vector4(direction.CosPi / 2, direction.SinPi / 2, 1, 0.3f), size / 3, turn => Misfit(turn, places));
        return fits.MinBy(turn => Misfit(turn, places)).AsVector3();
    }

    private static float Misfit(Vector4 turn, (Cell Seen, Matrix3x2 Motion)[] places) => places.Sum(place =>
    {
        var shift = new Pose(turn.X, turn.Y, turn.Z, 0).Shift(place.Motion);
        var (along, across) = (shift.LengthSquared(), turn.W * turn.W + 1);
        var elongation = new Vector2(shift.X * shift.X - shift.Y * shift.Y, 2 * shift.X * shift.Y) / (along + 2 * across);
        var stretch = MathF.Log(MathF.Sqrt(along + across) / place.Seen.Size);
        return place.Seen.BlurredDetail * (stretch * stretch + Vector2.DistanceSquared(elongation, place.Seen.Elongation));
    });

    // Compass search: steps along each axis while that helps, and then takes shorter steps.
    private static Vector4 Descend(Vector4 at, float step, Func<Vector4, float> cost)
    {
        Vector4[] axes = [Vector4.UnitX, Vector4.UnitY, Vector4.UnitZ, Vector4.UnitW];
        for (var (least, halvings) = (cost(at), 0); halvings < Halvings;)
        {
            var next = axes.SelectMany(axis => new[] { at + step * axis, at - step * axis }).MinBy(cost);
            (at, least, step, halvings) = cost(next) is var there && there < least
                ? (next, there, step, halvings)
                : (at, least, step / 2, halvings + 1);
        }

        return at;
    }
}
