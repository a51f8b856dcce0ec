using System.Numerics;
using Deblur.Kernels;

namespace Deblur.Blurs;

/// <summary>Straight motion that changes smoothly from place to place, as the view from a car does with depth.</summary>
internal sealed class FlowBlur : BlurField
{
    // In pixels a pixel. Tiles are never so large that they would hide a change in one corner of the picture.
    private const float LeastChange = 1 / 128f;

    private readonly Region _frame;

    /// <param name="frame">The picture.</param>
    /// <param name="motions">
    /// Rows of a grid that spans it. Each is a line from end to end, in pixels, and has no sense of direction.
    /// </param>
    /// <param name="columns">Motions in a row.</param>
    public FlowBlur(Region frame, IReadOnlyList<Vector2> motions, int columns)
    {
        (_frame, Motions, Columns) = (frame, motions, columns);
        Kernel = KernelAt(frame.Width / 2, frame.Height / 2);
        LargestKernel = (WindowFor(motions.Max(motion => Math.Abs(motion.X))), WindowFor(motions.Max(motion => Math.Abs(motion.Y))));
        var steps = motions.Skip(1).Select((motion, i) => (i + 1) % columns == 0 ? 0 : Distance(motion, motions[i]));
        ChangePerPixel = Math.Max(LeastChange, steps.DefaultIfEmpty().Average() / 2 * columns / frame.Width);

        static int WindowFor(float length) => (int)length + 6 | 1;
    }

    public IReadOnlyList<Vector2> Motions { get; }

    public int Columns { get; }

    public override FieldKind Kind => FieldKind.Layers;

    public override Kernel Kernel { get; }

    internal override Region? Frame => _frame;

    internal override (int Width, int Height) LargestKernel { get; }

    internal override float ChangePerPixel { get; }

    /// <summary>How far apart the ends of two motions are, in pixels.</summary>
    public static float Distance(Vector2 a, Vector2 b) => Vector2.Distance(a, Facing(b, a));

    /// <summary>The same line, pointing the way of another.</summary>
    public static Vector2 Facing(Vector2 motion, Vector2 other) => Vector2.Dot(motion, other) < 0 ? -motion : motion;

    public override Kernel KernelAt(int x, int y)
    {
        var (left, right, across) = Coverage.Cells(x + 0.5, _frame.Width, Columns);
        var (top, bottom, down) = Coverage.Cells(y + 0.5, _frame.Height, Motions.Count / Columns);
        var motion = Between(AlongRow(top), AlongRow(bottom), down);
        using var line = KernelShapes.Line(motion.X, motion.Y);
        return new Kernel(line.Values, line.Width, line.Height);

        Vector2 AlongRow(int row) => Between(Motions[row * Columns + left], Motions[row * Columns + right], across);

        static Vector2 Between(Vector2 a, Vector2 b, float share) => Vector2.Lerp(a, Facing(b, a), share);
    }

    internal override BlurField Shrunk(int shrink) =>
        new FlowBlur(_frame.Shrunk(shrink), [.. Motions.Select(motion => motion / shrink)], Columns);
}
