using Deblur.Methods.Auto;
using Deblur.Methods.Graph;
using Deblur.Methods.LowRank;
using Deblur.Methods.NonLocal;
using Deblur.Methods.RowColumn;
using Deblur.Methods.Spectral;

namespace Deblur.Methods;

/// <summary>Every method, with the default first. Validation, help texts and forms all follow from this list.</summary>
internal static class MethodCatalogue
{
    public static IReadOnlyList<IMethod> All { get; } =
    [
        new AutoMethod(),
        new SpectralMethod(),
        new NonLocalMethod(),
        new LowRankMethod(),
        new GraphMethod(),
        new GaussianGraphMethod(),
        new RowColumnMethod(),
    ];

    public static IMethod Named(string name)
    {
        var names = All.Select(method => method.Info.Name);
        return All.FirstOrDefault(method => method.Info.Name.Equals(name, StringComparison.OrdinalIgnoreCase))
            ?? throw new DeblurException(
                "unknown_method",
                $"There is no method {Spelling.Quote(name)}. "
                    + (Spelling.Near(name, names) is { } meant ? $"Did you mean '{meant}'? " : "")
                    + $"The methods are {string.Join(", ", names)}.");
    }
}
