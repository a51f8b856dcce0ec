using Deblur.Blurs;
using Deblur.Search;
using Deblur.Survey;

namespace Deblur.Methods;

/// <summary>Where the user's region, mask, point and choice of <see cref="RestoreScope"/> let a blur be measured and removed.</summary>
internal sealed class Scope
{
    private readonly PictureSurvey _whole;
    private readonly DeblurOptions _options;
    private readonly Coverage? _part;

    public Scope(PictureSurvey whole, DeblurOptions options, RunContext run)
    {
        (_whole, _options) = (whole, options);
        var mask = options.Mask is { } painted ? UserCoverage.OfMask(painted, whole.Picture.Bounds) : null;

        // A field that is given back has the thing's outline already.
        var thing = options is { FocusAt: var (x, y), Field: null } ? ThingFinder.At(whole.WholeCheck.Map.Grid, x, y, run) : null;
        IsSharpAtPoint = thing?.Share == 0;
        _part = Shared(mask, thing);
        var inRegion = options.Region is { } region ? whole.Within(region) : whole;
        Measured = _part is null ? inRegion : inRegion.Within(_part);
    }

    public PictureSurvey Measured { get; }

    /// <summary>Whether the user pointed at something that is not blurred.</summary>
    public bool IsSharpAtPoint { get; }

    /// <summary>The blur, confined to where it may be removed.</summary>
    public BlurField Confine(BlurField blur, RunContext run)
    {
        blur = _options.Restore == RestoreScope.All ? blur.Throughout.In(blur.Light) : blur;
        var isVouched = _options.Restore != RestoreScope.All && Measured != _whole && blur.Kind == FieldKind.Uniform;
        var fitting = isVouched && !blur.IsNone && !_whole.IsTooSmall ? PartFinder.OfVouched(_whole, blur.Kernel, run) : null;

        // Defocus that varies is known only where it was measured.
        var region = _options.Region is { } given && (_options.Restore == RestoreScope.Region || blur.IsDefocus)
            ? UserCoverage.OfRegion(given, _whole.Picture.Bounds)
            : null;
        return Shared(fitting, region, _part) is { } limit ? blur.Within(limit) : blur;
    }

    private static Coverage? Shared(params Coverage?[] parts) =>
        parts.OfType<Coverage>().ToArray() is [_, ..] given ? given.Aggregate(Coverage.Shared) : null;
}
