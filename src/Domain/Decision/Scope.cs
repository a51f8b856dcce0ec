using Deblur.Blurs;
using Deblur.Search;
using Deblur.Survey;

namespace Deblur.Decision;

/// <summary>Where the user's region, mask and choice of <see cref="RestoreScope"/> let a blur be measured and removed.</summary>
internal sealed class Scope
{
    // The user has vouched for the blur, so it is removed wherever nothing speaks against it.
    private const float Leaning = 0.05f;
    private const double SparedRest = -0.1;

    private readonly PictureSurvey _whole;
    private readonly DeblurOptions _options;
    private readonly Coverage? _mask;

    public Scope(PictureSurvey whole, DeblurOptions options)
    {
        (_whole, _options) = (whole, options);
        _mask = options.Mask is { } mask ? UserCoverage.OfMask(mask, whole.Picture.Bounds) : null;
        var inRegion = options.Region is { } region ? whole.Within(region) : whole;
        Measured = _mask is null ? inRegion : inRegion.Within(_mask);
    }

    public PictureSurvey Measured { get; }

    /// <summary>The blur, confined to where it may be removed.</summary>
    public BlurField Confine(BlurField blur, RunContext run)
    {
        var frame = _whole.Picture.Bounds;
        var fitting = _options.Restore == RestoreScope.All ? null : blur.Part;
        if (fitting is null && _options.Restore == RestoreScope.Auto && Measured != _whole && blur.Kind == FieldKind.Uniform)
        {
            fitting = WhereItFits(blur.Kernel, run);
        }

        var region = _options is { Restore: RestoreScope.Region, Region: { } given } ? UserCoverage.OfRegion(given, frame) : null;
        Coverage[] limits = [.. new[] { fitting, region, _mask }.OfType<Coverage>()];
        return limits.Length == 0 ? blur.Throughout.In(blur.Light) : blur.Within(limits.Aggregate(Coverage.Shared));
    }

    private Coverage? WhereItFits(Kernel kernel, RunContext run) =>
        !kernel.IsPoint && !_whole.IsTooSmall && PartFinder.Find(_whole, kernel, Leaning, run) is { RestEvidence: < SparedRest } part
            ? part.Coverage
            : null;
}
