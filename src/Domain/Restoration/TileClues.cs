using System.Numerics;
using System.Runtime.InteropServices;

namespace Deblur.Restoration;

/// <summary>
/// What the networks see of a plainly restored tile: the result, how it differs from the input, and how well the blur explains it. All are
/// stored values, scaled to be about 1. training/recipe/tiles.py names the planes in the same order.
/// </summary>
internal sealed class TileClues : IDisposable
{
    public const float ColourGain = 4, ChangeGain = 4, DetailGain = 16;

    // What a kernel passes less than this, for each unit of roughness, is where it rings.
    private const float FrailRidge = 0.03f;

    private const float UsualDeviation = 0.03f, MisfitInNoise = 3, MostClue = 4;

    private const float UsualNoise = 0.006f, LeastGrain = 0.0007f, UsualKernelSize = 10;

    private readonly Plane[] _planes;

    /// <param name="observed">The tile.</param>
    /// <param name="scene">Its sharp brightness without the lamps, as stored.</param>
    /// <param name="sharp">Its sharp channels with them, in opponent colours.</param>
    /// <param name="blur">The tile's.</param>
    /// <param name="detail">The same blur's inverse.</param>
    public TileClues(TileObservation observed, Plane scene, Planes sharp, TileBlur blur, DetailRecovery detail)
    {
        using var light = scene.Clone();
        blur.ToLight(light);
        var misfit = detail.Misfit(light, observed);
        Plane unexplained = detail.Deconvolved(misfit), deviation = scene.Like(), doubt = scene.Like();
        Span<Vector<float>> misfits = misfit.Vectors, lost = unexplained.Vectors, deviations = deviation.Vectors, doubts = doubt.Vectors;
        Span<Vector<float>> seen = observed.Values[0].Vectors, restored = light.Vectors;
        Span<Vector<float>> known = observed.Known.Vectors, unclipped = observed.Unclipped.Vectors;
        for (var i = 0; i < misfits.Length; i++)
        {
            var (before, after) = (blur.StoredSlope(seen[i]), blur.StoredSlope(restored[i]));
            misfits[i] = Limited(before * misfits[i] / (MisfitInNoise * blur.Noise));
            lost[i] = Limited(DetailGain * after * lost[i]);
            deviations[i] = 0.5f * Vector.Log(detail.Deviation / UsualDeviation * after / before);
            doubts[i] = Vector<float>.One - known[i] * unclipped[i];
        }

        _planes =
        [
            Scaled(0, 2, -1), Scaled(1, ColourGain, 0), Scaled(2, ColourGain, 0),
            unexplained, misfit, Frail(scene, blur), deviation, doubt,
            Change(0), Change(1), Change(2),
        ];
        Setting =
        [
            MathF.Log(blur.Noise / UsualNoise), MathF.Log((blur.Grain + LeastGrain) / UsualNoise), blur.Light == Light.Linear ? 1 : -1,
            blur.IsSimple ? -1 : MathF.Log(1 + blur.Kernel.Size / UsualKernelSize) - 1,
        ];
        SettingPlane = InEachFold(Setting, scene.Like());

        Plane Scaled(int channel, float gain, float offset)
        {
            var plane = channel < sharp.Count ? sharp[channel].Clone() : Plane.Zeros(scene.Width, scene.Height);
            plane.Scale(gain, offset);
            return plane;
        }

        Plane Change(int channel)
        {
            var plane = Scaled(channel, -ChangeGain, 0);
            if (channel < sharp.Count)
            {
                plane.AddScaled(observed.Input[channel], ChangeGain);
            }

            return plane;
        }
    }

    public IReadOnlyList<Plane> All => _planes;

    /// <summary>
    /// What no neighbourhood shows: the noise that is allowed for, the picture's own, the light, and how loose the kernel may be. They
    /// tell a phone's processed picture, which needs much mending, from a clean one, which needs little.
    /// </summary>
    public float[] Setting { get; }

    public Plane SettingPlane { get; }

    /// <summary>All but the changes in colour, and then the setting.</summary>
    public Plane[] ForNetworks => [.. _planes[..^2], SettingPlane];

    public Plane Brightness => _planes[0];

    public Plane[] Colours => _planes[1..3];

    /// <summary>What the result fails to explain, deconvolved, times <see cref="DetailGain"/>.</summary>
    public Plane Unexplained => _planes[3];

    /// <summary>The input less the result, times <see cref="ChangeGain"/>.</summary>
    public Plane Change(int channel) => _planes[^(3 - channel)];

    public void Dispose() => Array.ForEach([.. _planes, SettingPlane], plane => plane.Dispose());

    // A network folds 2 x 2 pixels into channels, so one plane carries four numbers.
    private static Plane InEachFold(float[] values, Plane plane)
    {
        for (var y = 0; y < plane.Height; y++)
        {
            MemoryMarshal.Cast<float, Vector2>(plane.Row(y)).Fill(new Vector2(values.AsSpan(2 * (y % 2))));
        }

        return plane;
    }

    private static Vector<float> Limited(Vector<float> clue) => Vector.ClampNative(clue, new(-MostClue), new(MostClue));

    private static Plane Frail(Plane scene, TileBlur blur)
    {
        using var response = blur.Transfer.Power();
        Span<Vector<float>> values = response.Vectors, laplacian = blur.Laplacian.Vectors;
        for (var i = 0; i < values.Length; i++)
        {
            values[i] = DetailGain / 2 * FrailRidge * laplacian[i] / (values[i] + FrailRidge * laplacian[i]);
        }

        return blur.Filtered(scene, response);
    }
}
