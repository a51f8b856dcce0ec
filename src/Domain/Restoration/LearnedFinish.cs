using System.Numerics;
using Deblur.Networks;

namespace Deblur.Restoration;

/// <summary>
/// Removes ringing, specks and noise from a plainly restored tile. One network drafts a correction, the blur says how the input would
/// answer that draft, and a second network decides. training/recipe/finish.py has the same steps and constants.
/// </summary>
internal static class LearnedFinish
{
    // The fallback starts at these odds.
    private const float FallbackBias = -3;

    // Where the blur fits, the network still leaves the fallback this far open, which after a long blur lets in a ghost of the input.
    private const float IdleFallback = 0.03f;

    // On photographs unlike its training, a part of the correction is chance, and this share of it gains most.
    private const float Say = 0.7f;

    // The finish may not change the mean of a neighbourhood this large, where it would shade skies and show the tiles.
    private const int BroadReach = 12;

    private static readonly (UNet Draft, UNet Final) Networks = ModelFile.Read("finish", reader => (new UNet(reader), new UNet(reader)));

    /// <param name="clues">The tile's.</param>
    /// <param name="sharp">Its brightness and any colour differences, which are changed.</param>
    /// <param name="resolved">Gives the part of a change in brightness that the input has a say in.</param>
    /// <param name="smoothing">The user's.</param>
    /// <param name="run">For cancellation.</param>
    public static void Apply(TileClues clues, Planes sharp, Func<Plane, Plane> resolved, float smoothing, RunContext run)
    {
        using var draft = Networks.Draft.Apply(clues.ForNetworks, run);
        using var answer = resolved(draft[0]);
        answer.Scale(-1);
        answer.AddScaled(clues.Unexplained, 1);
        using var drafted = clues.Brightness.Clone();
        drafted.AddScaled(draft[0], 2 / TileClues.DetailGain);
        using var final =
            Networks.Final.Apply([drafted, .. clues.Colours, answer, draft[0], draft[1], draft[2], draft[3], clues.SettingPlane], run);
        final[0].AddScaled(draft[0], 1);
        foreach (ref var odds in final[3].Vectors)
        {
            var share = Logistic.Of(odds + new Vector<float>(FallbackBias)) - new Vector<float>(IdleFallback);
            odds = Vector.MaxNative(share, Vector<float>.Zero);
        }

        // The networks aim at the truth, and would undo a wish for more smoothing or for less. So they yield to it.
        var say = Say * Math.Min(smoothing, 1 / (smoothing * smoothing));
        for (var channel = 0; channel < sharp.Count; channel++)
        {
            Span<Vector<float>> correction = final[channel].Vectors, fallback = final[3].Vectors, change = clues.Change(channel).Vectors;
            for (var i = 0; i < correction.Length; i++)
            {
                correction[i] = Vector.Lerp(correction[i] / TileClues.DetailGain, change[i] / TileClues.ChangeGain, fallback[i]);
            }

            using Plane boxed = final[channel].BoxMean(BroadReach), broad = boxed.BoxMean(BroadReach);
            sharp[channel].AddScaled(final[channel], say);
            sharp[channel].AddScaled(broad, -say);
        }
    }
}
