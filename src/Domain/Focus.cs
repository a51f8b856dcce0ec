namespace Deblur;

/// <summary>Where defocus is mended.</summary>
public enum Focus
{
    /// <summary>Where nothing of note is in focus, and on a page of print. A soft background is taken to be meant.</summary>
    Auto,

    /// <summary>Wherever the picture is soft.</summary>
    All,

    /// <summary>Nowhere.</summary>
    Keep,
}
