using Deblur.Metrics;

namespace Deblur.Ranges;

/// <summary>
/// The stages are tuned to photographs that reach from black to white. A dim or pale picture, or one of 12 bits in 16, is stretched
/// for them, and what they do to it is brought back to its own values.
/// </summary>
internal sealed class Stretching(Picture picture, SampleExtent? extent, ValueRange room, RunContext run)
{
    private const int ByteStep = ushort.MaxValue / byte.MaxValue;

    // With fewer levels than this there is only noise or banding to stretch.
    private const int LeastLevels = 8;

    // Stars, beads and print reach far beyond their blurred selves. The range is widened where it held this much back,
    // and the wider result is taken if this share of its change lies beyond.
    private const double NotableHold = 0.2, NotableExcess = 0.005;

    // Doubling meets the range that the same picture has at full depth. One step may be too small to show anything.
    private const int Widening = 2, MostWidenings = 7, MostInVain = 2;

    /// <param name="picture">The blurred picture.</param>
    /// <param name="options">Already checked.</param>
    /// <param name="room">The values that the result may take. Beyond 16 bits they show only in the correction.</param>
    /// <param name="run">The call's progress and cores.</param>
    public static (DeblurResult Result, Correction Correction) Run(Picture picture, DeblurOptions options, ValueRange room, RunContext run)
        => new Stretching(picture, UnusualExtent(picture), room, run).Run(options);

    /// <summary>The picture as the stages see it, for a caller that only measures.</summary>
    public static Picture ForMeasuring(Picture picture) =>
        UnusualExtent(picture) is { } extent ? ValueRange.For(extent).Within(ValueRange.Full).Stretch(picture, extent.Strays) : picture;

    private static SampleExtent? UnusualExtent(Picture picture) =>
        SampleExtent.Of(picture.Samples.Span, picture.Width, picture.Channels, ValueRange.Full.Suits) is { } extent && HasLevels(extent)
            ? extent
            : null;

    private static bool HasLevels(SampleExtent extent) =>
        extent.Span >= LeastLevels * (extent.Least % ByteStep == 0 && extent.Most % ByteStep == 0 ? ByteStep : 1);

    private (DeblurResult, Correction) Run(DeblurOptions options)
    {
        var (found, first) = RunIn(extent is null ? ValueRange.Full : ValueRange.For(extent).Within(room), options, null);
        var noise = found.Metrics.Noise * first.Range.Step;
        var (restored, correction) = Widen((found, first), options with { Kernel = null, Field = found.Field, Light = found.Light });
        if (restored == found && correction.Before == picture)
        {
            return (found, correction);
        }

        var result = found.Field is null ? picture : Corrected(correction);
        var metrics = found.Metrics with { Noise = noise, SharpnessAfter = restored.Metrics.SharpnessAfter };
        if (options.Reference is { } reference)
        {
            var size = (options.ReferenceKernel ?? found.Kernel ?? Kernel.Point).Size;
            metrics = metrics.Against(reference, picture, result, null, size) with { ErrorRatio = restored.Metrics.ErrorRatio };
        }

        // The picture's opinion of a given blur is the one that it has in the right range.
        var reported = options is { Kernel: null, Field: null } ? found : restored;
        return (reported.With(result, metrics), correction);
    }

    private (DeblurResult Result, Correction Correction) RunIn(ValueRange range, DeblurOptions options, BlurCheck? check)
    {
        var stretched = picture;
        if (range != ValueRange.Full || extent?.Strays.Count > 0)
        {
            // Of the measures against a reference, only the error ratio needs the stages.
            stretched = range.Stretch(picture, extent?.Strays ?? []);
            options = options with
            {
                Reference = options is { Reference: { } sharp, ReferenceKernel: not null } ? range.Stretch(sharp, []) : null,
            };
        }

        var result = Deblurring.Run(stretched, options, check, run);
        return (result, new Correction(stretched, result.Picture, range));
    }

    private (DeblurResult, Correction) Widen((DeblurResult Result, Correction Correction) best, DeblurOptions known)
    {
        var (last, inVain) = (best.Correction, 0);
        for (var round = 0; known.Field is not null && round < MostWidenings && inVain < MostInVain && Wider(last) is { } range; round++)
        {
            var wider = RunIn(range, known, best.Result.Check);
            last = wider.Correction;
            (best, inVain) = last.Beyond(best.Correction.Range) >= NotableExcess ? (wider, 0) : (best, inVain + 1);
        }

        return best;
    }

    private ValueRange? Wider(Correction correction)
    {
        var range = correction.Range;
        var limits = extent is { IsClipped: true } ? room with { White = range.White } : room;
        var more = (Widening - 1) * range.Span;
        var wider = new ValueRange(
            range.Black > limits.Black && correction.HeldBack(0) > NotableHold ? Math.Max(limits.Black, range.Black - more) : range.Black,
            range.White < limits.White && correction.HeldBack(ushort.MaxValue) > NotableHold
                ? Math.Min(limits.White, range.White + more)
                : range.White);
        return wider == range ? null : wider;
    }

    private Picture Corrected(Correction correction)
    {
        var samples = picture.Samples.ToArray();
        correction.AddTo(samples.AsSpan(), extent?.Strays ?? [], ValueRange.Full);
        return new Picture(samples, picture.Width, picture.Height, picture.Channels);
    }
}
