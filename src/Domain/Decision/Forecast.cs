namespace Deblur.Decision;

/// <summary>What is expected of removing a blur, and of the picture.</summary>
/// <param name="Gain">In decibels.</param>
/// <param name="Confidence">The chance that the picture is better for it.</param>
/// <param name="Sharp">The chance that the picture is not blurred at all.</param>
/// <param name="Turned">The chance that a turning camera blurred it.</param>
internal readonly record struct Forecast(double Gain, double Confidence, double Sharp, double Turned)
{
    // What the chances are worth to us. A worse picture called a success costs far more than one left alone.
    private const double Trusted = 0.75, Sure = 0.94, SurelySharp = 0.8, ProbablySharp = 0.7, Doubtful = 0.5;

    // A path takes longer than all else, so beside a kernel that is sure it needs this chance.
    private const double WorthAPath = 0.22;

    /// <summary>The input's mean squared error, as far as the trial of this blur could see it.</summary>
    public double InputError { get; init; }

    /// <summary>The kernel's, in pixels.</summary>
    public double Spread { get; init; }

    /// <summary>The share of the picture that is sharper than the blur allows.</summary>
    public double SharpShare { get; init; }

    /// <summary>Whether the blur is a Gaussian, which has no zeros to ring at, so that a wrong one does little harm.</summary>
    public bool IsGentle { get; init; }

    /// <summary>Whether it is a line in a part, which has passed stricter tests than a trial before it gets one.</summary>
    public bool IsProven { get; init; }

    public bool IsTrusted => Confidence >= (IsGentle || IsProven ? Doubtful : Trusted);

    public bool IsSure => Confidence > Sure;

    public bool MayHaveTurned => Turned > WorthAPath;

    public bool IsProbablyWorse => Confidence < Doubtful;

    public bool IsSharp => !IsTrusted && Sharp > SurelySharp;

    /// <summary>Too little to end the search, but enough to name the picture once nothing else was found.</summary>
    public bool IsProbablySharp => !IsTrusted && Sharp > ProbablySharp;

    /// <summary>The same, where something that the model did not weigh speaks against it.</summary>
    public Forecast Doubted() => this with { Confidence = Doubtful * Confidence };
}
