using System.Numerics;
using Deblur.Pixels;

namespace Deblur.Restoration;

/// <summary>
/// Restores tiles with no network: brightness with care, and then colour, which the eye resolves less, along the edges that brightness
/// found.
/// </summary>
internal sealed class PlainRestorer(TileBlur blur) : ITileRestorer
{
    // The steps of total variation for brightness.
    private const int Iterations = 14;

    // The same in a tile with clipped highlights, which take longer to grow to their true brightness.
    private const int ClippedIterations = 24;

    // The weight of total variation, for each unit of the noise's standard deviation.
    private const float WeightPerNoise = 0.07f;

    // ADMM's shrinkage threshold and its two penalties, for a blur in stored values. They change only how soon it converges.
    private const float Threshold = 0.05f, DataPenalty = 0.1f, FloorPenalty = 0.1f;

    // The same three for a blur in linear light.
    private const float LinearThreshold = 0.035f, LinearDataPenalty = 0.05f, LinearFloorPenalty = 0.5f;

    // In pixels: how far an estimated kernel, and a fitted shape, is taken to misplace light. That adds to the noise beside edges.
    private const float ShakeMisplacement = 0.1f, SimpleMisplacement = 0.04f;

    // The radius over which those edges are averaged is this many pixels, plus BusyInKernels of the kernel's size.
    private const int BusyReach = 3;
    private const float BusyInKernels = 0.2f;

    // In linear light, a small error beside something bright takes a shadow down to black, as specks. So nothing may be darker than this
    // share of the darkest blurred value nearby.
    private const float FloorShare = 0.2f;

    // In pixels: the greatest radius in which that darkest value is sought.
    private const int MostFloorReach = 6;

    // The steps of total variation for each colour difference.
    private const int ColourIterations = 4;

    // Its weight, for each unit of the noise's standard deviation.
    private const float ColourWeightPerNoise = 1.2f;

    // ADMM's shrinkage threshold and penalty for colour.
    private const float ColourThreshold = 0.02f, ColourDataPenalty = 0.4f;

    // A step of this height in brightness halves the price of a step in colour.
    private const float GuidingEdge = 0.1f;

    public TileBlur Blur => blur;

    /// <summary>The last step of <see cref="RestoreBrightness"/>, which knows the blur's inverse.</summary>
    public DetailRecovery Detail { get; } = new(blur);

    public Planes Restore(TileObservation observed, Region kept, RunContext run)
    {
        // A lamp that clipped has a layer of its own already.
        using var stars = observed.Lamps is null ? StarLayer.Extract(observed, blur, run) : null;
        using var scene = RestoreBrightness(observed, run.Step(0, 2));
        if (stars is not null)
        {
            blur.ToLight(scene);
            scene.AddScaled(stars, 1);
            blur.ToStored(scene);
        }

        return WithColourAndLamps(scene, observed, run);
    }

    public void Dispose()
    {
        Detail.Dispose();
        blur.Dispose();
    }

    /// <summary>The second half of <see cref="Restore"/>.</summary>
    public Planes WithColourAndLamps(Plane brightness, TileObservation observed, RunContext run)
    {
        using var guide = observed.Values.Count > 1 ? ColourGuide(brightness) : null;
        var channels = new Planes(observed.Values.Count, channel =>
            channel == 0 ? brightness.Clone() : RestoreColour(observed.Values[channel], observed.Known, guide, run.Step(1 + channel, 4)));
        Opponent.ToRgb(channels);
        observed.Lamps?.AddTo(channels);
        return channels;
    }

    /// <summary>The sharp brightness without the lamps, as stored.</summary>
    public Plane RestoreBrightness(TileObservation observed, RunContext run)
    {
        var linear = blur.Light == Light.Linear;
        using var variances = Variances(observed.Values[0]);
        using var under = observed.Known.Clone();
        Span<Vector<float>> weights = under.Vectors, variance = variances.Vectors;
        for (var i = 0; i < weights.Length; i++)
        {
            weights[i] /= variance[i];
        }

        using var over = under.Clone();
        over.Multiply(observed.Unclipped);
        using var even = linear ? null : Plane.Filled(under.Width, under.Height, 1);
        using var floor = Floor(observed.Values[0]);
        var problem = new VariationProblem(observed.Values[0], under, over, WeightPerNoise * blur.Noise)
        {
            LocalWeights = even,
            DataPenalty = linear ? LinearDataPenalty : DataPenalty,
            Threshold = linear ? LinearThreshold : Threshold,
            Iterations = linear && observed.IsClipped ? ClippedIterations : Iterations,
            Floor = floor,
            FloorPenalty = linear ? LinearFloorPenalty : FloorPenalty,
        };
        using var estimate = TotalVariation.Solve(problem, blur, run);
        return Detail.Refine(estimate, observed, variances);
    }

    private Plane Floor(Plane brightness)
    {
        if (blur.Light != Light.Linear)
        {
            return Plane.Zeros(brightness.Width, brightness.Height);
        }

        var floor = brightness.Least(Math.Min(MostFloorReach, 1 + blur.Kernel.Size / 2));
        floor.Scale(FloorShare);
        return floor;
    }

    // Colour stays in stored values: in linear light, its small errors become fringes in the shadows beside bright things.
    private Plane RestoreColour(Plane seen, Plane known, Plane? guide, RunContext run)
    {
        var problem = new VariationProblem(seen, known, known, ColourWeightPerNoise * blur.Noise)
        {
            LocalWeights = guide,
            DataPenalty = ColourDataPenalty,
            Threshold = ColourThreshold,
            Iterations = ColourIterations,
        };
        return TotalVariation.Solve(problem, blur, run);
    }

    // How far each value may be from k∗x, as a multiple of the noise's variance. Noise is about even in stored values, so in linear light
    // it is the weaker the steeper the curve is. And no kernel is exact, which matters the more the busier the picture is.
    private Plane Variances(Plane brightness)
    {
        using Plane squares = brightness.Like(), vertical = brightness.Like();
        Differences.Gradient(brightness, squares, vertical);
        squares.SetSumOfSquares(squares, vertical);
        var variances = squares.BoxMean(BusyReach + (int)(BusyInKernels * blur.Kernel.Size));
        var misfit = (blur.IsSimple ? SimpleMisplacement : ShakeMisplacement) / blur.Noise;
        Span<Vector<float>> variance = variances.Vectors, seen = brightness.Vectors;
        for (var i = 0; i < variance.Length; i++)
        {
            var slope = blur.StoredSlope(seen[i]);
            variance[i] = Vector<float>.One / (slope * slope) + misfit * misfit * Vector.Abs(variance[i]);
        }

        return variances;
    }

    // Colour may change cheaply where brightness does.
    private static Plane ColourGuide(Plane brightness)
    {
        var guide = brightness.Like();
        using var vertical = brightness.Like();
        Differences.Gradient(brightness, guide, vertical);
        Span<Vector<float>> dx = guide.Vectors, dy = vertical.Vectors;
        var edge = new Vector<float>(GuidingEdge);
        for (var i = 0; i < dx.Length; i++)
        {
            dx[i] = edge / (edge + Vector.SquareRoot(dx[i] * dx[i] + dy[i] * dy[i]));
        }

        return guide;
    }
}
