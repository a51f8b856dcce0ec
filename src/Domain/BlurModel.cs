namespace Deblur;

/// <summary>Whether a blur is taken to be the same everywhere.</summary>
public enum BlurModel
{
    /// <summary>The method <c>auto</c> chooses, and prefers one kernel. A published method finds one kernel.</summary>
    Auto,

    /// <summary>One kernel.</summary>
    Uniform,

    /// <summary>A camera's path, or a blurred part.</summary>
    Varying,
}
