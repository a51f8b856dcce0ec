namespace Deblur;

/// <summary>What was done with a picture.</summary>
public enum Outcome
{
    /// <summary>The blur was removed.</summary>
    Deblurred,

    /// <summary>There was no blur to remove, and the picture is unchanged.</summary>
    AlreadySharp,

    /// <summary>The blur could not be measured well enough to remove it safely, and the picture is unchanged.</summary>
    Uncertain,
}

/// <summary>A deblurred picture, and what was learnt on the way.</summary>
public sealed class DeblurResult
{
    internal DeblurResult(Picture picture, QualityMetrics metrics) => (Picture, Metrics) = (picture, metrics);

    /// <summary>The result, with the input's size and channels.</summary>
    public Picture Picture { get; private set; }

    /// <summary>Measurements of the input and the result.</summary>
    public QualityMetrics Metrics { get; private set; }

    /// <summary>Whether the picture was changed.</summary>
    public Outcome Outcome { get; internal init; }

    /// <summary>
    /// From 0 to 1: the chance that restoring makes the picture visibly better, and nowhere plainly worse. It is 0 where no blur was
    /// sought.
    /// </summary>
    public double Confidence { get; internal init; }

    /// <summary>The light in which the blur was removed.</summary>
    public Light Light { get; internal init; }

    /// <summary>The blur that was removed, at every place; null where the picture is unchanged.</summary>
    public BlurField? Field { get; internal init; }

    /// <summary>The same at the centre of the picture, or of its blurred part.</summary>
    public Kernel? Kernel => Field?.Kernel;

    /// <summary>The finish that ran, which is never <see cref="Deblur.Finish.Auto"/>; null where the picture is unchanged.</summary>
    public Finish? Finish { get; internal init; }

    /// <summary>Whether the input was blurred, how, and where; null unless the method is <c>auto</c>.</summary>
    public BlurCheck? Check { get; internal init; }

    /// <summary>What the user should know, each with a code that a program can act on.</summary>
    public IReadOnlyList<Notice> Notices { get; internal init; } = [];

    /// <summary>The messages of <see cref="Notices"/>.</summary>
    public IReadOnlyList<string> Warnings => [.. Notices.Select(notice => notice.Message)];

    internal DeblurResult With(Picture picture, QualityMetrics metrics)
    {
        var copy = (DeblurResult)MemberwiseClone();
        (copy.Picture, copy.Metrics) = (picture, metrics);
        return copy;
    }
}
