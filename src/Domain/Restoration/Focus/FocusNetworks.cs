using Deblur.Networks;

namespace Deblur.Restoration;

/// <summary>The two networks of training/recipe/refocus.py.</summary>
internal static class FocusNetworks
{
    private static readonly (UNet Radius, UNet Mending) Both = ModelFile.Read("refocus", reader => (new UNet(reader), new UNet(reader)));

    /// <summary>Compares the deconvolutions by all the discs, and names the one that fits each place.</summary>
    public static UNet Radius => Both.Radius;

    /// <summary>Makes a sharp tile from the deconvolutions near that radius.</summary>
    public static UNet Mending => Both.Mending;
}
