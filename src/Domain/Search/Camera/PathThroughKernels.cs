using Deblur.Blurs;
using Deblur.Kernels;

namespace Deblur.Search;

/// <summary>
/// Fits one camera path to kernels that were estimated separately in parts of a picture. Each kernel is known only up to a shift, so all
/// are taken as centred on their centroids. Any real drift of the centroids across the frame would only warp the result.
/// </summary>
internal static class PathThroughKernels
{
    // The number of times that the kernels are reweighted and the path refitted.
    private const int Rounds = 12;

    // The standard deviation of the roll in the starting path, in steps of the pose grid.
    private const double InitialRollSigma = 1.5;

    // Each kernel is weighted by its normalised cross-correlation with the path's local kernel, raised to this power, so that outliers
    // count for little.
    private const double SimilarityExponent = 3;

    public static CameraPath Fit(IReadOnlyList<((float X, float Y) Place, Kernel Kernel)> kernels, Lens lens, RunContext run)
    {
        var typical = kernels.MaxBy(one => kernels.Sum(other => KernelSimilarity.Of(one.Kernel, other.Kernel))).Kernel;
        using var start = typical.ToPlane();
        var path = new CameraPath(PoseCloud.Of(start, InitialRollSigma), lens, 1);
        for (var round = 0; round < Rounds; round++)
        {
            var refitted = PoseFit.Improve(
                path, [.. kernels.Select(part => part.Place)], (index, current, _) => Towards(kernels[index].Kernel, current), run);
            path = path with { Cloud = refitted.Tidied(Schedule.PathPolish.Prior) };
        }

        return path;
    }

    // The normal equations of ‖k − wanted‖². XᵀX is the identity, whose response of 1 is built as 0.5 for each axis.
    private static LocalEquations Towards(Kernel wanted, Plane current)
    {
        var fft = Fft.Covering(2 * Math.Max(wanted.Width, current.Width), 2 * Math.Max(wanted.Height, current.Height));
        using Plane weights = wanted.ToPlane(), even = fft.ResponseSum(_ => 0.5f);
        using var cross = fft.Transfer(weights);
        var say = (float)Math.Pow(KernelSimilarity.Of(weights, current), SimilarityExponent);
        return new LocalEquations(new KernelEquations(fft, even, cross, current.Width, current.Height), Ridge: 0, Sparsity: 0, say);
    }
}
