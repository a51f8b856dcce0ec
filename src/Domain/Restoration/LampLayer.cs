using System.Numerics;
using System.Numerics.Tensors;

namespace Deblur.Restoration;

/// <summary>
/// Separates a tile's bright lights from the rest of its scene. They are far brighter than white, so total variation would penalise them
/// heavily, and a kernel error of 1% would make them ring across the picture. They are recovered in each colour by Richardson-Lucy
/// deconvolution with a model of clipping (Whyte, Sivic and Zisserman 2014). Their streaks are then subtracted from the input, and the
/// pixels under the streaks get less weight when the scene is restored.
/// </summary>
internal sealed class LampLayer : IDisposable
{
    // The number of Richardson-Lucy iterations.
    private const int Iterations = 30;

    // Cap on the extrapolation that accelerates them, as a fraction of the last step.
    private const float MostMomentum = 0.85f;

    // Added to all values (0 to 1) during the deconvolution, so that noise near black does not dominate the ratios y / (k∗x).
    private const float BlackOffset = 0.01f;

    // How far a streak's light may lie from where the kernel predicts it: the σ, in pixels, of the Gaussian that widens the area of reduced
    // weight.
    private const float MisplacedBy = 1.2f;

    // A pixel may belong to a lamp if its brightest channel exceeds this stored value (0 to 1).
    private const float Bright = 0.9f;

    // The local mean of the brightest channel must also be below this stored value.
    private const float Dark = 0.38f;

    // The radius of that local mean, and of the area marked round each lamp, is the kernel size plus this many pixels.
    private const int LeastBackgroundRadius = 24;

    private static readonly Levels Linear = new(ClippedFrom: 0.85f, LampFrom: 0.6f, LampAt: 1.5f, Doubtful: 0.067f);
    private static readonly Levels Stored = new(ClippedFrom: 0.93f, LampFrom: 0.9f, LampAt: 1.4f, Doubtful: 0.33f);

    private readonly TileBlur _blur;
    private readonly Levels _levels;
    private readonly Planes _lamps;

    /// <param name="channels">The colour channels, in stored values. The lamps' streaks are subtracted from them in place.</param>
    /// <param name="known">The weight of each pixel, from 0 to 1. It is lowered in place under the streaks.</param>
    /// <param name="surroundings">The mask from <see cref="Surroundings"/>. Bright areas outside it stay in the scene.</param>
    /// <param name="blur">The tile's blur.</param>
    /// <param name="run">For cancellation.</param>
    public LampLayer(Planes channels, Plane known, Plane surroundings, TileBlur blur, RunContext run)
    {
        var frame = new Region(0, 0, blur.Fft.Width, blur.Fft.Height);
        (_blur, _levels) = (blur, blur.Light == Light.Linear ? Linear : Stored);
        channels.ForEach(blur.ToLight);
        using var seen = known.Crop(frame);
        _lamps = channels.Map(channel => Deconvolve(channel, seen, run));
        KeepBrightest(_lamps);

        // A lamp beyond the frame may still streak into it.
        using var near = surroundings.PadPeriodic(frame.Width, frame.Height);
        _lamps.ForEach(lamps => lamps.Multiply(near));
        using var doubt = Plane.Zeros(known.Width, known.Height);
        for (var colour = 0; colour < channels.Count; colour++)
        {
            using var streaks = _lamps[colour].Clone();
            blur.Apply(streaks);
            using Plane inFrame = streaks.Crop(known.Bounds), stray = inFrame.Gaussian(MisplacedBy);
            Remove(channels[colour], inFrame, stray, doubt);
            blur.ToStored(channels[colour]);
        }

        Span<Vector<float>> trust = known.Vectors, doubts = doubt.Vectors;
        for (var i = 0; i < trust.Length; i++)
        {
            trust[i] /= Vector<float>.One + doubts[i] * doubts[i];
        }
    }

    /// <summary>
    /// A soft mask, from 0 to 1, of the areas near almost white pixels on a dark background. Null if the tile has too few such pixels to
    /// form a streak.
    /// </summary>
    public static Plane? Surroundings(Planes channels, int kernelSize)
    {
        using var brightest = channels[0].Clone();
        channels.ForEach(channel => TensorPrimitives.Max(brightest.Values, channel.Values, brightest.Values));
        using var background = brightest.BoxMean(LeastBackgroundRadius + kernelSize);
        background.Scale(-1);
        background.Threshold(-Dark);
        brightest.Threshold(Bright);
        brightest.Multiply(background);
        if (brightest.Sum() <= kernelSize)
        {
            return null;
        }

        using var near = brightest.Dilate(LeastBackgroundRadius + kernelSize);
        return near.BoxMean(LeastBackgroundRadius / 2);
    }

    /// <summary>Adds the deconvolved lamps back to a restored scene, which is given and left in stored values.</summary>
    public void AddTo(Planes scene)
    {
        for (var colour = 0; colour < scene.Count; colour++)
        {
            _blur.ToLight(scene[colour]);
            scene[colour].AddScaled(_lamps[colour], 1);
            _blur.ToStored(scene[colour]);
        }
    }

    public void Dispose() => _lamps.Dispose();

    private Plane Deconvolve(Plane channel, Plane known, RunContext run)
    {
        using var seen = channel.PadPeriodic(known.Width, known.Height);
        seen.Scale(1, BlackOffset);
        var sharp = seen.Clone();
        using Plane ahead = seen.Clone(), ratio = seen.Like();
        Vector<float> clipped = new(_levels.ClippedFrom + BlackOffset), least = new(BlackOffset / 4);
        for (var iteration = 0; iteration < Iterations; iteration++)
        {
            run.ThrowIfCancelled();
            ahead.Values.CopyTo(ratio.Values);
            _blur.Apply(ratio);
            Span<Vector<float>> r = ratio.Vectors, y = seen.Vectors, trust = known.Vectors, x = sharp.Vectors, z = ahead.Vectors;
            for (var i = 0; i < r.Length; i++)
            {
                var excess = y[i] / Vector.MaxNative(r[i], least) - Vector<float>.One;
                r[i] = trust[i] * Vector.ConditionalSelect(
                    Vector.GreaterThan(y[i], clipped), Vector.MaxNative(excess, Vector<float>.Zero), excess);
            }

            // x ← x · kᵀ∗(y / k∗x), extrapolated as by Biggs and Andrews 1997.
            _blur.ApplyAdjoint(ratio);
            var momentum = Math.Min(MostMomentum, iteration / (iteration + 2f));
            for (var i = 0; i < r.Length; i++)
            {
                var next = Vector.MaxNative(z[i] * (Vector<float>.One + r[i]), least);
                (z[i], x[i]) = (Vector.MaxNative(next + momentum * (next - x[i]), 0.5f * next), next);
            }
        }

        sharp.Scale(1, -BlackOffset);
        return sharp;
    }

    private void KeepBrightest(Planes colours)
    {
        var (_, from, at, _) = _levels;
        Span<Vector<float>> red = colours[0].Vectors, green = colours[colours.Count / 2].Vectors, blue = colours[colours.Count - 1].Vectors;
        for (var i = 0; i < red.Length; i++)
        {
            var brightest = Vector.MaxNative(red[i], Vector.MaxNative(green[i], blue[i]));
            var share = Vector.ClampNative((brightest - new Vector<float>(from)) / (at - from), Vector<float>.Zero, Vector<float>.One);
            (red[i], green[i], blue[i]) = (share * red[i], share * green[i], share * blue[i]);
        }
    }

    private void Remove(Plane channel, Plane streaks, Plane stray, Plane doubt)
    {
        Span<Vector<float>> light = channel.Vectors, streak = streaks.Vectors, near = stray.Vectors, doubts = doubt.Vectors;
        for (var i = 0; i < light.Length; i++)
        {
            light[i] = Vector.MaxNative(light[i] - streak[i], Vector<float>.Zero);
            doubts[i] = Vector.MaxNative(doubts[i], near[i] / _levels.Doubtful);
        }
    }

    /// <summary>Thresholds for a blur in linear light or in stored values, on a scale where white is 1.</summary>
    /// <param name="ClippedFrom">An observed value above this is treated as clipped: a lower bound on the true value.</param>
    /// <param name="LampFrom">A deconvolved pixel whose brightest channel is above this starts to move into the lamp layer.</param>
    /// <param name="LampAt">From this value it belongs to the lamp layer entirely.</param>
    /// <param name="Doubtful">The streak brightness at which the weight of the pixel under it is halved.</param>
    private sealed record Levels(float ClippedFrom, float LampFrom, float LampAt, float Doubtful);
}
