using System.Numerics.Tensors;
using Deblur.Blurs;
using Deblur.Mapping;
using Deblur.Pixels;
using Deblur.Restoration;

namespace Deblur.Decision;

/// <summary>The sums of the lengths of a window's gradients, and of their squares.</summary>
internal readonly record struct Slopes(double Lengths, double Squares);

/// <summary>What restoring did to one window. Each number is a sum over the pixels that the blur may change.</summary>
internal sealed record TrialWindow
{
    // Added to each sum, so that an empty window has finite ratios.
    private const double LeastSum = 1e-3;

    private TrialWindow()
    {
    }

    public double Pixels { get; private init; }

    /// <summary>The squared error of the input, as the restoring network estimates it.</summary>
    public double InputError { get; private init; }

    /// <summary>The same for the learned result.</summary>
    public double LearnedError { get; private init; }

    /// <summary>The same for the plain result.</summary>
    public double PlainError { get; private init; }

    /// <summary>The squared difference between the result and the input. Unlike the errors, it is measured.</summary>
    public double Change { get; private init; }

    public Slopes SlopesBefore { get; private init; }

    public Slopes SlopesAfter { get; private init; }

    /// <summary>The mean of the result's map.</summary>
    public Cell MapAfter { get; private init; }

    /// <summary>Restores the region <paramref name="seen"/> of the picture, and measures its part <paramref name="kept"/>.</summary>
    public static TrialWindow Of(Picture picture, ILayerRestorer restorer, Region seen, Region kept, RunContext run)
    {
        using var appraisal = restorer.Try(seen, run);
        var inside = kept with { X = kept.X - seen.X, Y = kept.Y - seen.Y };
        using var counted = appraisal.Changeable.Crop(inside);
        using Plane before = picture.Brightness(kept), after = appraisal.Brightness.Crop(inside);
        using var errors = appraisal.Errors.Map(plane => plane.Crop(inside));
        using var change = after.Clone();
        change.AddScaled(before, -1);
        change.Multiply(change);
        return new TrialWindow
        {
            Pixels = counted.Sum() + 1,
            InputError = errors[0].Dot(counted) + LeastSum,
            LearnedError = errors[1].Dot(counted) + LeastSum,
            PlainError = errors[2].Dot(counted) + LeastSum,
            Change = change.Dot(counted) + LeastSum,
            SlopesBefore = SlopesOf(before, counted),
            SlopesAfter = SlopesOf(after, counted),
            MapAfter = MapOf(after, counted, run),
        };
    }

    private static Slopes SlopesOf(Plane brightness, Plane counted)
    {
        using Plane squares = brightness.Like(), vertical = brightness.Like();
        Differences.GradientInside(brightness, squares, vertical);
        squares.SetSumOfSquares(squares, vertical);
        using var lengths = squares.Like();
        TensorPrimitives.Sqrt<float>(squares.Values, lengths.Values);
        return new Slopes(lengths.Dot(counted) + LeastSum, squares.Dot(counted) + LeastSum);
    }

    private static Cell MapOf(Plane brightness, Plane counted, RunContext run)
    {
        var samples = Array.ConvertAll(brightness.Values.ToArray(), value => ushort.CreateSaturating(value * ushort.MaxValue));
        var picture = new Picture(samples, brightness.Width, brightness.Height, channels: 1);
        return MapReader.Read(picture, run).Within(picture.Bounds, Coverage.Of(picture.Bounds, counted)).Mean();
    }
}
