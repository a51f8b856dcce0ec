namespace Deblur;

/// <summary>What follows the deconvolution.</summary>
public enum Finish
{
    /// <summary>Nothing: deconvolution alone. It suits measurement and forensic work.</summary>
    Plain,

    /// <summary>A small network, which removes ringing, specks and noise.</summary>
    Learned,

    /// <summary>The default: <see cref="Learned"/>, or <see cref="Plain"/> for a file of scientific samples, such as FITS.</summary>
    Auto,
}
