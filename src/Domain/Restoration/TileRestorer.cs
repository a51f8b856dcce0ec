using System.Numerics;
using Deblur.Pixels;

namespace Deblur.Restoration;

/// <summary>Restores tiles: brightness with care, and then colour, which the eye resolves less, along the edges that brightness found.</summary>
internal sealed class TileRestorer(TileBlur blur) : IDisposable
{
    private const int Iterations = 20;
    private const float WeightPerNoise = 0.09f;
    private const float Threshold = 0.07f;
    private const float DataPenalty = 0.2f;
    private const float LinearThreshold = 0.035f;
    private const float LinearDataPenalty = 0.05f;
    private const int ColourIterations = 4;
    private const float ColourWeightPerNoise = 0.7f;
    private const float ColourThreshold = 0.02f;
    private const float ColourDataPenalty = 0.4f;
    private const float GuidingEdge = 0.1f;

    private readonly DetailRecovery _detail = new(blur);

    /// <summary>The sharp tile's channels, as stored.</summary>
    public Planes Restore(TileObservation observed, Work work)
    {
        var brightness = RestoreBrightness(observed, work.Step(0, 2));
        using var guide = observed.Values.Count > 1 ? ColourGuide(brightness) : null;
        var channels = new Planes(observed.Values.Count, channel =>
            channel == 0 ? brightness : RestoreColour(observed.Values[channel], observed.Known, guide, work.Step(1 + channel, 4)));
        Opponent.ToRgb(channels);
        return channels;
    }

    public void Dispose() => _detail.Dispose();

    private Plane RestoreBrightness(TileObservation observed, Work work)
    {
        var linear = blur.Light == Light.Linear;
        using var under = observed.Known.Clone();
        if (linear)
        {
            WeighBySlope(under, observed.Values[0]);
        }

        using var over = under.Clone();
        over.Multiply(observed.Unclipped);
        using var even = linear ? null : Plane.Filled(under.Width, under.Height, 1);
        var problem = new VariationProblem(observed.Values[0], under, over, WeightPerNoise * blur.Noise)
        {
            LocalWeights = even,
            DataPenalty = linear ? LinearDataPenalty : DataPenalty,
            Threshold = linear ? LinearThreshold : Threshold,
            Iterations = Iterations,
        };
        var sharp = TotalVariation.Solve(problem, blur, work);
        _detail.Refine(sharp, observed, work);
        return sharp;
    }

    // Colour stays in stored values: in linear light, its small errors become fringes in the shadows beside bright things.
    private Plane RestoreColour(Plane seen, Plane known, Plane? guide, Work work)
    {
        var problem = new VariationProblem(seen, known, known, ColourWeightPerNoise * blur.Noise)
        {
            LocalWeights = guide,
            DataPenalty = ColourDataPenalty,
            Threshold = ColourThreshold,
            Iterations = ColourIterations,
        };
        return TotalVariation.Solve(problem, blur, work);
    }

    // Noise is about even in stored values, so in linear light it is the weaker the steeper the curve is.
    private static void WeighBySlope(Plane weights, Plane linear)
    {
        Span<Vector<float>> weight = weights.Vectors, brightness = linear.Vectors;
        for (var i = 0; i < weight.Length; i++)
        {
            var slope = Srgb.Slope(brightness[i]);
            weight[i] *= slope * slope;
        }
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
