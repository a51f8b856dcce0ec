using System.Numerics;
using System.Numerics.Tensors;
using Deblur.Networks;
using Deblur.Pixels;

namespace Deblur.Mapping;

/// <summary>From a picture to the blur in each of its cells: shrinks it, makes a pyramid, and reads the network's outputs.</summary>
internal static class MapReader
{
    // A larger picture is shrunk first. Nobody looks at its single pixels, and no lens resolves them.
    private const double MostPixels = 1.5e6;

    // The number of copies that the network reads, each with half the side of the last.
    private const int Levels = 4;

    // The level whose least and greatest values count as black and white. Noise and specks have little say in it.
    private const int RangeLevel = 2;

    // Keeps a picture of one value from dividing by zero.
    private const float LeastRange = 1e-6f;

    // The network's outputs. First come classes of size, half an octave apart. The first is 2 pixels or less.
    private const int SizeClasses = 14, KindsAt = 14, ElongationAt = 17, DetailAt = 19;
    private const float SmallestSize = 2;

    // The class of 4 pixels. A shorter blur is the softness of any lens, and this class counts half as sharp and half as blurred.
    private const int BoundaryClass = 2;

    // In cells: how far from a transparent place its outline can pass for a sharp edge.
    private const int OutlineReach = 2;

    /// <summary>The factor by which a picture is shrunk before it is read.</summary>
    public static int ShrinkFor(Region frame) =>
        Math.Min((int)Math.Ceiling(Math.Sqrt(frame.Width * (frame.Height / MostPixels))), Math.Min(frame.Width, frame.Height));

    public static CellGrid Read(Picture picture, RunContext run) => Read(picture, picture.Bounds, ShrinkFor(picture.Bounds), run);

    public static CellGrid Read(Picture picture, Region region, int shrink, RunContext run)
    {
        using var levels = Pyramid(picture.Brightness(region, Light.Stored, shrink));
        using var outputs = MapNetwork.Trained.Apply(levels.All, run);
        var (width, height) = (CellsIn(levels[0].Width), CellsIn(levels[0].Height));
        using var hidden = NearTransparency(picture, region, width, height);
        var isLegible = Math.Min(region.Width, region.Height) >= OptionRules.MinMeasurableSide && levels[RangeLevel].Max() > 0;
        var cells = new Cell[width * height];
        for (var i = 0; i < cells.Length; i++)
        {
            var cell = ToCell(outputs.Pixel(i % width, i / width), shrink);
            cells[i] = isLegible && hidden.Values[i] == 0 ? cell : cell with { Detail = 0 };
        }

        return new CellGrid(cells, width, region);

        static int CellsIn(int length) => Math.Max(1, (length + MapNetwork.CellSide / 2) / MapNetwork.CellSide);
    }

    // Takes over the finest level.
    private static Planes Pyramid(Plane finest)
    {
        var last = finest;
        var levels = new Planes(Levels, level => last = level == 0 ? finest : last.Halved());
        var black = TensorPrimitives.Min<float>(levels[RangeLevel].Values);
        var gain = 1 / Math.Max(LeastRange, levels[RangeLevel].Max() - black);
        levels.ForEach(level => level.Scale(1, -black));
        levels.ForEach(level => level.Scale(gain));
        return levels;
    }

    private static Plane NearTransparency(Picture picture, Region region, int width, int height)
    {
        using var transparent = Plane.From(width, height, (x, y) =>
        {
            var (column, row) = (region.X + (int)((x + 0.5) * region.Width / width), region.Y + (int)((y + 0.5) * region.Height / height));
            var pixel = row * picture.Width + column;
            return picture.HasAlpha && picture.Samples.Span[(pixel + 1) * picture.Channels - 1] == 0 ? 1 : 0;
        });
        return transparent.Dilate(OutlineReach);
    }

    private static Cell ToCell(Span<float> outputs, int shrink)
    {
        Span<float> sizes = Chances(outputs[..SizeClasses]), kinds = Chances(outputs[KindsAt..ElongationAt]);
        sizes[BoundaryClass] /= 2;
        float blurred = 1e-12f, classes = BoundaryClass * blurred;
        for (var index = BoundaryClass; index < SizeClasses; index++)
        {
            (blurred, classes) = (blurred + sizes[index], classes + index * sizes[index]);
        }

        var size = shrink * SmallestSize * float.Exp2(classes / blurred / 2);
        var detail = (float)Logistic.Of(outputs[DetailAt]);
        return new Cell(detail, blurred, size, new Vector3(kinds), new Vector2(outputs[ElongationAt..]));
    }

    // The softmax, in place.
    private static Span<float> Chances(Span<float> logits)
    {
        var (most, sum) = (TensorPrimitives.Max<float>(logits), 0f);
        foreach (ref var value in logits)
        {
            sum += value = MathF.Exp(value - most);
        }

        TensorPrimitives.Divide(logits, sum, logits);
        return logits;
    }
}
