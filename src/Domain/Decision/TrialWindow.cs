using Deblur.Blurs;
using Deblur.Mapping;
using Deblur.Pixels;
using Deblur.Restoration;

namespace Deblur.Decision;

/// <summary>What restoring did to one window. Each number is a sum over the pixels that the blur may change.</summary>
internal sealed record TrialWindow
{
    /// <summary>Added to each sum, so that an empty window has finite ratios.</summary>
    public const double LeastSum = 1e-3;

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

    /// <summary>The most that the learned result adds to a block's mean squared error, as the network estimates it.</summary>
    public double WorstLoss { get; private init; }

    /// <summary>The same for the plain result.</summary>
    public double WorstPlainLoss { get; private init; }

    public Ripples Ripples { get; private init; }

    public Slopes SlopesBefore { get; private init; }

    public Slopes SlopesAfter { get; private init; }

    /// <summary>The mean of the result's map.</summary>
    public Cell MapAfter { get; private init; }

    /// <summary>Restores the region <paramref name="seen"/> of the picture, and measures its part <paramref name="kept"/>.</summary>
    public static TrialWindow Of(Picture picture, ILayerRestorer restorer, Region seen, Region kept, RunContext run)
    {
        using var appraisal = restorer.Try(seen, run);
        var inside = kept.RelativeTo(seen);
        using var counted = appraisal.Changeable.Crop(inside);
        using Plane before = picture.Brightness(kept), after = appraisal.Brightness.Crop(inside);
        if (picture.HasAlpha)
        {
            LeaveOutHidden(picture, kept, before, after, counted);
        }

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
            WorstLoss = WorstRise(errors[0], errors[1], counted),
            WorstPlainLoss = WorstRise(errors[0], errors[2], counted),
            Ripples = Ripples.Of(before, after, counted),
            SlopesBefore = Slopes.Of(before, counted),
            SlopesAfter = Slopes.Of(after, counted),
            MapAfter = MapOf(after, counted, run),
        };
    }

    // The input reads as black where it is transparent, and the result does not. That would pass for a change, and for a sharp edge.
    private static void LeaveOutHidden(Picture picture, Region window, Plane before, Plane after, Plane counted)
    {
        using var visible = picture.Channel(picture.Colours, window);
        visible.Threshold(0);
        counted.Multiply(visible);
        using var hidden = visible.Scaled(-1, 1);
        before.AddProduct(hidden, after);
    }

    private static double WorstRise(Plane before, Plane after, Plane counted)
    {
        using var rise = after.Clone();
        rise.AddScaled(before, -1);
        rise.Multiply(counted);
        using var blocks = rise.BoxMean(Ripples.BlockReach);
        return blocks.Max();
    }

    private static Cell MapOf(Plane brightness, Plane counted, RunContext run)
    {
        var samples = Array.ConvertAll(brightness.Values.ToArray(), value => ushort.CreateSaturating(value * ushort.MaxValue));
        var picture = new Picture(samples, brightness.Width, brightness.Height, channels: 1);
        return MapReader.Read(picture, run).Within(picture.Bounds, Coverage.Of(picture.Bounds, counted)).Mean();
    }
}
