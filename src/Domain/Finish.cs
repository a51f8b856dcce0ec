namespace Deblur;

/// <summary>What follows the deconvolution.</summary>
public enum Finish
{
    /// <summary>Nothing: deconvolution alone. It is the default, and suits measurement and forensic work.</summary>
    Plain,

    /// <summary>A small network, which removes ringing, specks and noise.</summary>
    Learned,
}
