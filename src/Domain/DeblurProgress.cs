namespace Deblur;

/// <summary>How far the work has come.</summary>
/// <param name="Stage"><c>estimating</c>, <c>restoring</c> or <c>measuring</c>.</param>
/// <param name="Fraction">From 0 to 1, over all the stages. It never falls.</param>
public readonly record struct DeblurProgress(string Stage, double Fraction);
