using Deblur.Blurs;
using Deblur.Kernels;

namespace Deblur.Search;

/// <summary>
/// Joins kernels that were estimated in parts of a picture into one camera path. Each is known only up to a shift, so all are centred on
/// their mass: a drift of the centres would only warp the result.
/// </summary>
internal static class PathThroughKernels
{
    private const int Rounds = 12;
    private const double FirstRoll = 1.5;

    // A kernel counts by this power of its likeness to the path's, so that a wrong one has little say.
    private const double Fussiness = 3;

    public static CameraPath Fit(IReadOnlyList<((float X, float Y) Place, Kernel Kernel)> kernels, Lens lens, RunContext run)
    {
        var typical = kernels.MaxBy(one => kernels.Sum(other => KernelSimilarity.Of(one.Kernel, other.Kernel))).Kernel;
        using var start = typical.ToPlane();
        var path = new CameraPath(PoseCloud.Of(start, FirstRoll), lens, 1);
        for (var round = 0; round < Rounds; round++)
        {
            var refitted = PoseFit.Improve(
                path, [.. kernels.Select(part => part.Place)], (index, current, _) => Towards(kernels[index].Kernel, current), run);
            path = path with { Cloud = refitted.Tidied(Schedule.PathPolish.Prior) };
        }

        return path;
    }

    private static LocalEquations Towards(Kernel wanted, Plane current)
    {
        var fft = Fft.Covering(2 * Math.Max(wanted.Width, current.Width), 2 * Math.Max(wanted.Height, current.Height));
        using Plane weights = wanted.ToPlane(), even = fft.ResponseSum(_ => 0.5f);
        using var cross = fft.Transfer(weights);
        var say = (float)Math.Pow(KernelSimilarity.Of(weights, current), Fussiness);
        return new LocalEquations(new KernelEquations(fft, even, cross, current.Width, current.Height), Ridge: 0, Sparsity: 0, say);
    }
}
