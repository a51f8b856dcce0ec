using System.Numerics;
using Deblur.Networks;

namespace Deblur.Restoration;

/// <summary>What no neighbourhood of a tile shows, and the networks are told.</summary>
/// <param name="Softness">See <see cref="Restoration.Softness"/>.</param>
/// <param name="CoarseNoise">The picture's, in stored values.</param>
/// <param name="Varies">Whether the kernel is right only at the middle of the tile.</param>
/// <param name="IsConfined">Whether the blur has an outline, which may spill over something sharp.</param>
internal readonly record struct Circumstances(float Softness, float CoarseNoise, bool Varies, bool IsConfined);

/// <summary>
/// What the networks see of a plainly restored tile: the result, how it differs from the input, and how well the blur explains it. All are
/// stored values, scaled to be about 1. training/recipe/tiles.py names the planes in the same order.
/// </summary>
internal sealed class TileClues : IDisposable
{
    // The factors that bring colour differences, the change from the input, and fine corrections to a size of about 1.
    public const float ColourGain = 4, ChangeGain = 4, DetailGain = 16;

    // A frequency counts as ringing where the kernel passes less power than this many times the Laplacian's response.
    private const float RingingRidge = 0.03f;

    // In stored values: the deviation of the deconvolved noise that the networks see as 0.
    private const float UsualDeviation = 0.03f;

    // In standard deviations of the noise: the misfit that they see as 1.
    private const float MisfitInNoise = 3;

    // The misfit and the unexplained detail are clamped to plus or minus this.
    private const float MostClue = 4;

    // In stored values: the noise that they see as 0.
    private const float UsualNoise = 0.006f;

    // In stored values. It is added to a measured noise, to keep the logarithm finite.
    private const float LeastGrain = 0.0007f;

    // In pixels: the unit in which they are told the kernel's size.
    private const float UsualKernelSize = 10;

    private readonly Planes _settings;
    private Plane[] _planes;

    /// <param name="observed">The tile.</param>
    /// <param name="scene">Its sharp brightness without the lamps, as stored.</param>
    /// <param name="sharp">Its sharp channels with them, in opponent colours.</param>
    /// <param name="blur">The tile's.</param>
    /// <param name="detail">The same blur's inverse.</param>
    /// <param name="circumstances">The picture's and the blur's.</param>
    public TileClues(TileObservation observed, Plane scene, Planes sharp, TileBlur blur, DetailRecovery detail, Circumstances circumstances)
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

        _planes = [.. Channels(sharp), unexplained, misfit, RingingIn(scene, blur), deviation, doubt, .. Changes(sharp, observed)];
        Settings =
        [
            MathF.Log(blur.Noise / UsualNoise), MathF.Log((blur.Grain + LeastGrain) / UsualNoise), blur.Light == Light.Linear ? 1 : -1,
            blur.IsSimple ? -1 : MathF.Log(1 + blur.Kernel.Size / UsualKernelSize) - 1,
            circumstances.Softness, MathF.Log((circumstances.CoarseNoise + LeastGrain) / UsualNoise),
            circumstances.Varies ? 1 : 0, circumstances.IsConfined ? 1 : 0,
        ];
        _settings = new Planes(Settings.Length / 4, index => FeatureMap.InEachFold(Settings.AsSpan(4 * index), scene.Like()));
    }

    public IReadOnlyList<Plane> All => _planes;

    /// <summary>
    /// The noise that is allowed for, the picture's own, the light, how loose the kernel may be, and the <see cref="Circumstances"/>. They
    /// tell a phone's processed picture, which needs much mending, from a clean one, which needs little.
    /// </summary>
    public float[] Settings { get; }

    /// <summary>All but the changes in colour, and then the settings.</summary>
    public Plane[] ForDraft => [.. _planes[..^2], .. _settings.All];

    public Plane[] ForDeringer => [.. _planes, .. _settings.All];

    public Plane Brightness => _planes[0];

    public Plane[] Colours => _planes[1..3];

    /// <summary>What the plain result fails to explain, deconvolved, times <see cref="DetailGain"/>.</summary>
    public Plane Unexplained => _planes[3];

    /// <summary>After <see cref="Revise"/>: what the restorer added to the plain brightness, times <see cref="DetailGain"/>.</summary>
    public Plane Correction => _planes[3];

    /// <summary>The result at the frequencies that the kernel nearly stops, which is where it rings.</summary>
    public Plane Ringing => _planes[5];

    /// <summary>The input less the result, times <see cref="ChangeGain"/>.</summary>
    public Plane Change(int channel) => _planes[^(3 - channel)];

    /// <summary>
    /// Makes these the clues of the learned result, for the <see cref="Deringer"/>. The restorer's correction takes the place of what was
    /// unexplained, and its appraisal that of the noise's deviation.
    /// </summary>
    /// <param name="observed">The tile.</param>
    /// <param name="sharp">The learned result, in opponent colours.</param>
    /// <param name="appraisal">The logarithm of its squared error over the input's, as the restorer estimates it. It is taken over.</param>
    /// <param name="blur">The tile's.</param>
    public void Revise(TileObservation observed, Planes sharp, Plane appraisal, TileBlur blur)
    {
        var correction = sharp[0].Scaled(DetailGain, -DetailGain / 2);
        correction.AddScaled(Brightness, -DetailGain / 2);
        var (misfit, doubt) = (_planes[4], _planes[7]);
        Array.ForEach([.. _planes.Except([misfit, doubt])], plane => plane.Dispose());
        _planes = [.. Channels(sharp), correction, misfit, RingingIn(sharp[0], blur), appraisal, doubt, .. Changes(sharp, observed)];
    }

    public void Dispose() => Array.ForEach([.. _planes, .. _settings.All], plane => plane.Dispose());

    // A grey picture's colours are zero.
    private static Plane Scaled(Planes sharp, int channel, float gain, float offset = 0) =>
        channel < sharp.Count ? sharp[channel].Scaled(gain, offset) : Plane.Zeros(sharp[0].Width, sharp[0].Height);

    private static Plane[] Channels(Planes sharp) => [Scaled(sharp, 0, 2, -1), Scaled(sharp, 1, ColourGain), Scaled(sharp, 2, ColourGain)];

    private static Plane[] Changes(Planes sharp, TileObservation observed)
    {
        Plane[] changes = [.. Enumerable.Range(0, 3).Select(channel => Scaled(sharp, channel, -ChangeGain))];
        for (var channel = 0; channel < sharp.Count; channel++)
        {
            changes[channel].AddScaled(observed.Input[channel], ChangeGain);
        }

        return changes;
    }

    private static Vector<float> Limited(Vector<float> clue) => Vector.ClampNative(clue, new(-MostClue), new(MostClue));

    private static Plane RingingIn(Plane scene, TileBlur blur)
    {
        using var response = blur.Transfer.Power();
        Span<Vector<float>> values = response.Vectors, laplacian = blur.Laplacian.Vectors;
        for (var i = 0; i < values.Length; i++)
        {
            values[i] = DetailGain / 2 * RingingRidge * laplacian[i] / (values[i] + RingingRidge * laplacian[i]);
        }

        return blur.Filtered(scene, response);
    }
}
