namespace Deblur.Numerics;

internal enum StopReason
{
    /// <summary>More steps would change next to nothing.</summary>
    Converged,

    OutOfSteps,

    /// <summary>No step could be found that helps.</summary>
    Stalled,
}

/// <summary>How an iterative solver ended.</summary>
internal readonly record struct Convergence(int Steps, StopReason Reason);
