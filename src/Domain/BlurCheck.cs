namespace Deblur;

/// <summary>Whether a picture is blurred.</summary>
public enum BlurVerdict
{
    /// <summary>All of its detail is sharp, or very nearly all.</summary>
    Sharp,

    /// <summary>Something is in focus and something is not, which may be meant.</summary>
    PartlyBlurred,

    /// <summary>Nothing in it is sharp.</summary>
    Blurred,

    /// <summary>It has no detail to judge by, like a clear sky or a bare wall, or is under 32 pixels a side.</summary>
    Featureless,
}

/// <summary>What caused a blur, as far as its shape tells.</summary>
public enum BlurKind
{
    /// <summary>Motion along a straight line, of a thing or of the camera.</summary>
    Motion,

    /// <summary>A winding path, as a hand draws.</summary>
    Shake,

    /// <summary>A lens out of focus, or any other softness that has no direction.</summary>
    Defocus,
}

/// <summary>Whether a picture is blurred, how, and where. Immutable.</summary>
public sealed class BlurCheck
{
    internal BlurCheck(BlurMap map) => Map = map;

    /// <summary>The answer in a word.</summary>
    public BlurVerdict Verdict { get; internal init; }

    /// <summary>From 0 to 1: the chance that the picture is blurred all over. It is 0 for a featureless one.</summary>
    public double Blurred { get; internal init; }

    /// <summary>The kind of blur in the blurred part; null if the picture is sharp or featureless.</summary>
    public BlurKind? Kind { get; internal init; }

    /// <summary>The blur's longest extent in the picture's pixels, as its median over the blurred part; 0 if there is no kind.</summary>
    public int Size { get; internal init; }

    /// <summary>From 0 to 1: the blurred share of what has detail.</summary>
    public double Share { get; internal init; }

    /// <summary>The blur at each place.</summary>
    public BlurMap Map { get; }
}
