using Deblur.Networks;

namespace Deblur.Restoration;

/// <summary>
/// Takes out the ringing and the ghosts that the learned restorer leaves where the kernel is not quite right. A ghost lies a kernel's
/// length from its edge, so this network sees twice as far as the restorer's. training/recipe/deringer.py has the same steps.
/// </summary>
internal static class Deringer
{
    // The network's outputs, after the corrections of the three channels.
    private const int CorrectionShareAt = 3, RingingShareAt = 4, FallbackAt = 5, ColourFallbackAt = 6;

    private static readonly UNet Network = ModelFile.Read("deringer", reader => new UNet(reader));

    /// <summary>Changes a tile's channels in a window.</summary>
    /// <param name="sharp">The learned result, in opponent colours.</param>
    /// <param name="clues">Those of that result. See <see cref="TileClues.Revise"/>.</param>
    /// <param name="window">Its corner and its sides are even.</param>
    /// <param name="run">Threads and cancellation.</param>
    public static void Apply(Planes sharp, TileClues clues, Region window, RunContext run)
    {
        using var outputs = Network.Apply(clues.ForDeringer, window, run);
        outputs[0].AddProduct(outputs[CorrectionShareAt], clues.Correction);
        outputs[0].AddProduct(outputs[RingingShareAt], clues.Ringing);
        Fallback.ToShares(outputs[FallbackAt]);
        Fallback.ToShares(outputs[ColourFallbackAt]);
        for (var channel = 0; channel < sharp.Count; channel++)
        {
            Fallback.Mix(sharp[channel], outputs[channel], clues.Change(channel), outputs[channel == 0 ? FallbackAt : ColourFallbackAt]);
        }
    }
}
