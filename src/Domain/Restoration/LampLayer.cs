using System.Numerics;
using System.Numerics.Tensors;

namespace Deblur.Restoration;

/// <summary>
/// The lamps of a tile, apart from its scene. They are far above white, so total variation would charge dearly for them, and a kernel that
/// is 1% wrong would let them ring across the picture. They are found by Richardson-Lucy with clipping (Whyte, Sivic and Zisserman 2014),
/// each colour alone. Their streaks are then taken out of what the scene is restored from, and trusted little where they lay.
/// </summary>
internal sealed class LampLayer : IDisposable
{
    private const int Iterations = 30;
    private const float MostMomentum = 0.85f;

    // Keeps the noise of black from ruling the ratios.
    private const float Veil = 0.01f;

    // A streak's light may lie this many pixels from where the kernel puts it.
    private const float MisplacedBy = 1.2f;

    // As stored: a lamp is over the first in some colour, where the ground is under the second.
    private const float Bright = 0.9f;
    private const float Dark = 0.38f;
    private const int LeastGroundReach = 24;

    private static readonly Levels Linear = new(ClippedFrom: 0.85f, LampFrom: 0.6f, LampAt: 1.5f, Doubtful: 0.067f);
    private static readonly Levels Stored = new(ClippedFrom: 0.93f, LampFrom: 0.9f, LampAt: 1.4f, Doubtful: 0.33f);

    private readonly TileBlur _blur;
    private readonly Levels _levels;
    private readonly Planes _lamps;

    /// <param name="channels">As stored. Afterwards they hold the scene alone.</param>
    /// <param name="known">How far each pixel is trusted, which is lowered.</param>
    /// <param name="surroundings">See <see cref="Surroundings"/>. Whatever is bright elsewhere belongs to the scene.</param>
    /// <param name="blur">The tile's.</param>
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

    /// <summary>From 0 to 1: whether each pixel is near something almost white on a dark ground. Null where the tile has none.</summary>
    public static Plane? Surroundings(Planes channels, int kernelSize)
    {
        using var brightest = channels[0].Clone();
        channels.ForEach(channel => TensorPrimitives.Max(brightest.Values, channel.Values, brightest.Values));
        using var ground = brightest.BoxMean(LeastGroundReach + kernelSize);
        ground.Scale(-1);
        ground.Threshold(-Dark);
        brightest.Threshold(Bright);
        brightest.Multiply(ground);
        if (brightest.Sum() <= kernelSize)
        {
            return null;
        }

        using var near = brightest.Dilate(LeastGroundReach + kernelSize);
        return near.BoxMean(LeastGroundReach / 2);
    }

    /// <summary>Puts the lamps into a restored scene, which is as stored.</summary>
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
        seen.Scale(1, Veil);
        var sharp = seen.Clone();
        using Plane ahead = seen.Clone(), ratio = seen.Like();
        Vector<float> clipped = new(_levels.ClippedFrom + Veil), least = new(Veil / 4);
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

        sharp.Scale(1, -Veil);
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

    /// <summary>Values in one light.</summary>
    /// <param name="ClippedFrom">A pixel over this says only "at least this bright".</param>
    /// <param name="LampFrom">A sharp value over this starts to belong to the lamps.</param>
    /// <param name="LampAt">From here it wholly does.</param>
    /// <param name="Doubtful">A streak this bright halves the trust in the scene under it.</param>
    private sealed record Levels(float ClippedFrom, float LampFrom, float LampAt, float Doubtful);
}
