using Deblur.Metrics;

namespace Deblur.Ranges;

/// <summary>
/// Normalises contrast round the whole pipeline, whose constants are tuned for photographs that reach from black to white. A dim or pale
/// picture, or 12-bit data in a 16-bit file, is stretched first, and the restoration's change is then scaled back to the original values.
/// </summary>
internal sealed class Stretching(Picture picture, SampleExtent? extent, ValueRange room, RunContext run)
{
    // One 8-bit level, in 16-bit values.
    private const int ByteStep = ushort.MaxValue / byte.MaxValue;

    // A picture that spans fewer quantisation levels than this is not stretched, since it holds only noise or banding.
    private const int LeastLevels = 8;

    // Restored stars, beads and print reach far beyond their blurred values. An end of the range is moved outwards, and the picture
    // restored again, if Correction.HeldBack exceeds this fraction there.
    private const double NotableHold = 0.2;

    // The wider result is kept if at least this fraction of its squared change lies outside the narrower range.
    private const double NotableExcess = 0.005;

    // The factor by which moving one end multiplies the range's span. Bit depths differ by powers of two, so doubling arrives at the range
    // that the same picture would have at full depth.
    private const int Widening = 2;

    // The most times that the range is widened.
    private const int MostWidenings = 7;

    // Widening stops after this many rejected results in a row. One is not enough, since a single step may be too small to show a
    // difference.
    private const int MostInVain = 2;

    /// <param name="picture">The blurred picture.</param>
    /// <param name="options">The options, already validated.</param>
    /// <param name="room">The values that the result may take. Any beyond the 16-bit range appear only in the returned correction.</param>
    /// <param name="run">Progress, cancellation and threads.</param>
    public static (DeblurResult Result, Correction Correction) Run(Picture picture, DeblurOptions options, ValueRange room, RunContext run)
        => new Stretching(picture, UnusualExtent(picture), room, run).Run(options);

    /// <summary>The picture, stretched if it needs to be, for a caller that measures it without restoring it.</summary>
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
        var (restored, correction) =
            Widen((found, first), options with { Kernel = null, Shape = null, Field = found.Field, Light = found.Light });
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

        // When the caller supplied the blur, report the assessment of it that was made in the final range.
        var reported = options.KnownBlur is null ? found : restored;
        return (reported.With(result, metrics), correction);
    }

    private (DeblurResult Result, Correction Correction) RunIn(ValueRange range, DeblurOptions options, BlurCheck? check)
    {
        var stretched = picture;
        if (range != ValueRange.Full || extent?.Strays.Count > 0)
        {
            // Only the error ratio needs the reference inside the pipeline. The other reference metrics are computed afterwards, on the
            // unstretched result.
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
