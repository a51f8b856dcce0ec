namespace Deblur.Decision;

/// <summary>What is expected of removing a blur, and of the picture.</summary>
/// <param name="Gain">In decibels.</param>
/// <param name="Confidence">The chance that the picture is better for it.</param>
/// <param name="Sharp">The chance that the picture is not blurred at all.</param>
/// <param name="Turned">The chance that a turning camera blurred it.</param>
internal readonly record struct Forecast(double Gain, double Confidence, double Sharp, double Turned)
{
    // What the chances are worth to us. A worse picture called a success costs far more than one left alone.
    private const double Trusted = 0.75, Sure = 0.94, SurelySharp = 0.8, Doubtful = 0.5;

    // A path takes longer than all else, and has less to add to a kernel that is sure.
    private const double WorthAPath = 0.1, WorthAPathWhenSure = 0.22;

    /// <summary>Whether the blur is a Gaussian, which has no zeros to ring at, so that a wrong one does little harm.</summary>
    public bool IsGentle { get; init; }

    public bool IsTrusted => Confidence >= (IsGentle ? Doubtful : Trusted);

    public bool IsSure => Confidence > Sure;

    public bool MayHaveTurned => Turned > (IsSure ? WorthAPathWhenSure : WorthAPath);

    public bool IsProbablyWorse => Confidence < Doubtful;

    public bool IsSharp => !IsTrusted && Sharp > SurelySharp;
}
