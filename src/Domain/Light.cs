namespace Deblur;

/// <summary>Where the blur happened.</summary>
public enum Light
{
    /// <summary>Find out from the picture. A result never has this value.</summary>
    Auto,

    /// <summary>In linear light, as in a camera.</summary>
    Linear,

    /// <summary>In the file's own values, as in an editor.</summary>
    Stored,
}
