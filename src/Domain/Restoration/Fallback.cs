using System.Numerics;
using Deblur.Networks;

namespace Deblur.Restoration;

/// <summary>How a network chooses, at each pixel, between its own correction and going back to the input.</summary>
internal static class Fallback
{
    // The log odds of going back are this many times an output, plus this. training/recipe/restorer.py has the same two numbers.
    private const float Gain = 2, Bias = -3.5f;

    /// <summary>Turns a network's output into the input's share, from 0 to 1.</summary>
    public static void ToShares(Plane output)
    {
        foreach (ref var odds in output.Vectors)
        {
            odds = Logistic.Of(Gain * odds + new Vector<float>(Bias));
        }
    }

    /// <param name="channel">It is changed.</param>
    /// <param name="correction">The network's, times <see cref="TileClues.DetailGain"/>.</param>
    /// <param name="toInput">See <see cref="TileClues.Change"/>.</param>
    /// <param name="shares">The input's.</param>
    public static void Mix(Plane channel, Plane correction, Plane toInput, Plane shares)
    {
        Span<Vector<float>> values = channel.Vectors, corrected = correction.Vectors, back = toInput.Vectors, share = shares.Vectors;
        for (var i = 0; i < values.Length; i++)
        {
            values[i] += Vector.Lerp(corrected[i] / TileClues.DetailGain, back[i] / TileClues.ChangeGain, share[i]);
        }
    }
}
