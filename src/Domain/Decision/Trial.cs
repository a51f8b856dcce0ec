namespace Deblur.Decision;

/// <summary>What came of restoring a few windows with a blur. Gains are in decibels, as the restoring network estimates them.</summary>
internal sealed class Trial(TrialWindow[] windows)
{
    /// <summary>Of all windows together.</summary>
    public double Gain => Decibels(Sum(window => window.InputError) / Sum(window => window.LearnedError));

    /// <summary>The same with the plain finish.</summary>
    public double PlainGain => Decibels(Sum(window => window.InputError) / Sum(window => window.PlainError));

    public double WorstGain => windows.Min(window => Decibels(window.InputError / window.LearnedError));

    public double WorstPlainGain => windows.Min(window => Decibels(window.InputError / window.PlainError));

    public double BestGain => windows.Max(window => Decibels(window.InputError / window.LearnedError));

    /// <summary>The input's mean squared error, in the unit of <see cref="Restoration.Appraisal.Errors"/>.</summary>
    public double InputError => Sum(window => window.InputError) / Sum(window => window.Pixels);

    /// <summary>The root mean square of what restoring changed, in stored values.</summary>
    public double Change => Math.Sqrt(Sum(window => window.Change) / Sum(window => window.Pixels));

    /// <summary>The factor by which the total variation grew. Sharpening an edge leaves it as it was, and ringing does not.</summary>
    public double VariationGrowth => Sum(window => window.SlopesAfter.Lengths) / Sum(window => window.SlopesBefore.Lengths);

    /// <summary>The factor by which the root mean square of the gradients grew.</summary>
    public double SlopeGrowth => Math.Sqrt(Sum(window => window.SlopesAfter.Squares) / Sum(window => window.SlopesBefore.Squares));

    /// <summary>See <see cref="TrialWindow.WorstLoss"/>.</summary>
    public double WorstLoss => windows.Max(window => window.WorstLoss);

    public double WorstPlainLoss => windows.Max(window => window.WorstPlainLoss);

    /// <summary>The root mean square of what changed by more than the input varies nearby, in stored values.</summary>
    public double Excess => Math.Sqrt(Sum(window => window.Ripples.Excess) / Sum(window => window.Pixels));

    /// <summary>The same in the worst block.</summary>
    public double WorstExcess => Math.Sqrt(windows.Max(window => window.Ripples.WorstExcess));

    /// <summary>The factor by which the squared gradients grew in the input's plain places.</summary>
    public double CalmGrowth =>
        Sum(window => window.Ripples.CalmAfter + TrialWindow.LeastSum) / Sum(window => window.Ripples.CalmBefore + TrialWindow.LeastSum);

    /// <summary>The share of the results' detail that the map still calls blurred.</summary>
    public double BlurredAfter => BlurredDetail / (Sum(window => window.MapAfter.Detail) + 1e-3);

    /// <summary>The size of that blur, in pixels.</summary>
    public double SizeAfter => 1 + Sum(window => window.MapAfter.BlurredDetail * window.MapAfter.Size) / BlurredDetail;

    private double BlurredDetail => Sum(window => window.MapAfter.BlurredDetail) + 1e-6;

    private static double Decibels(double ratio) => 10 * Math.Log10(ratio);

    private double Sum(Func<TrialWindow, double> value) => windows.Sum(value);
}
