namespace Deblur;

/// <summary>What follows the deconvolution.</summary>
public enum Finish
{
    /// <summary>A small network, which removes ringing and noise and keeps texture.</summary>
    Learned,

    /// <summary>Nothing: deconvolution alone, for measurement and forensic work.</summary>
    Plain,
}
