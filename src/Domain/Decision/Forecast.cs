namespace Deblur.Decision;

/// <summary>What the judge expects of removing a blur.</summary>
/// <param name="Gain">In decibels, over the whole picture.</param>
/// <param name="Confidence">The chance that the result is visibly better, and nowhere plainly worse.</param>
/// <param name="Improvable">The chance that further search would find a blur that gains visibly more.</param>
internal readonly record struct Forecast(double Gain, double Confidence, double Improvable)
{
    // A failure that is called a success is taken to cost twice as much as a picture that is left alone for nothing. Most failures
    // are no worse than their input, but gain too little to show.
    private const double TrustedConfidence = 2 / 3.0;

    // A search takes seconds, which a chance of this size is worth. On the judge's own cases, searching on below it adds 0.03 dB.
    private const double WorthSearching = 0.2;

    public bool IsTrusted => Confidence >= TrustedConfidence;

    /// <summary>Whether no further search is worth its time.</summary>
    public bool IsFinal => IsTrusted && Improvable < WorthSearching;

    /// <summary>Whether it is trusted, and more likely than not to stay the best.</summary>
    public bool IsProbablyFinal => IsTrusted && Improvable < 0.5;

    public bool IsProbablyWorse => Confidence < 0.5;

    /// <summary>What is trusted comes first, and then what gains most.</summary>
    public bool Beats(Forecast other) => IsTrusted == other.IsTrusted ? Gain > other.Gain : IsTrusted;
}
