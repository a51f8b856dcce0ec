using Deblur.Blurs;
using Deblur.Kernels;

namespace Deblur.Search;

/// <summary>The least-squares problem for the kernel at one position in the picture.</summary>
/// <param name="Equations">The kernel's normal equations.</param>
/// <param name="Ridge">The weight of the kernel's l2 norm.</param>
/// <param name="Sparsity">The weight of the kernel's l1 norm.</param>
/// <param name="Say">The weight of this whole problem in the sum over all positions.</param>
internal sealed record LocalEquations(KernelEquations Equations, float Ridge, float Sparsity, float Say);

/// <summary>
/// Fits non-negative pose weights to the kernel equations of all positions at once, so that every edge in the frame constrains one path
/// (Hirsch, Schuler, Harmeling and Schölkopf 2011). The solver is accelerated projected gradient descent.
/// </summary>
internal static class PoseFit
{
    // The number of solver iterations in each fit.
    private const int Steps = 35;

    /// <param name="path">The starting path. Only its poses and their immediate neighbours can receive weight.</param>
    /// <param name="places">The positions at which local kernels are fitted, in the picture's pixels.</param>
    /// <param name="equationsAt">Given a place's index and its present kernel, the equations for a kernel in the same window.</param>
    /// <param name="run">Progress and threads. The equations of the positions are built in parallel.</param>
    public static PoseCloud Improve(
        CameraPath path, IReadOnlyList<(float X, float Y)> places, Func<int, Plane, RunContext, LocalEquations> equationsAt, RunContext run)
    {
        var cells = path.Cloud.Neighbourhood();
        var weights = Array.ConvertAll(cells, cell => path.Cloud[cell]);
        var terms = new (PoseProjection Projection, LocalEquations Local)[places.Count];
        run.For(places.Count, (index, part) =>
        {
            part.Report(0);
            var projection = new PoseProjection(path.Shifts(cells, places[index]));
            using var kernel = projection.KernelOf(weights);
            terms[index] = (projection, equationsAt(index, kernel, part));
        });
        Descend(weights, path.Cloud.Prices(cells), terms, run);
        Array.ForEach(terms, term => term.Local.Equations.Dispose());
        return new PoseCloud(cells.Zip(weights));
    }

    private static void Descend(float[] weights, float[] prices, (PoseProjection Projection, LocalEquations Local)[] terms, RunContext run)
    {
        var sparsity = terms.Sum(term => term.Local.Say * term.Local.Sparsity);
        var energy = terms.Sum(term => term.Local.Say * term.Local.Equations.Diagonal);
        float[] penalties = Array.ConvertAll(prices, price => sparsity + energy * price), bounds = CurvatureBounds(weights.Length, terms);
        float[] ahead = [.. weights], gradient = new float[weights.Length];
        for (var step = 0; step < Steps; step++)
        {
            run.ThrowIfCancelled();
            penalties.CopyTo(gradient, 0);
            foreach (var (projection, (equations, ridge, _, say)) in terms)
            {
                using Plane kernel = projection.KernelOf(ahead), slope = kernel.Like();
                equations.Apply(kernel, slope);
                slope.AddScaled(kernel, ridge);
                slope.AddScaled(equations.RightSide, -1);
                projection.Gather(slope, say, gradient);
            }

            var momentum = step / (step + 3f);
            for (var i = 0; i < weights.Length; i++)
            {
                var next = Math.Max(0, ahead[i] - gradient[i] / bounds[i]);
                (ahead[i], weights[i]) = (next + momentum * (next - weights[i]), next);
            }
        }
    }

    // An upper bound on the curvature for each pose, whose inverse is a safe step size. The map B from pose weights to a kernel has no
    // negative entry, so the diagonal matrix of the row sums BᵀB·1 majorises BᵀB.
    private static float[] CurvatureBounds(int count, (PoseProjection Projection, LocalEquations Local)[] terms)
    {
        float[] ones = [.. Enumerable.Repeat(1f, count)], bounds = [.. Enumerable.Repeat(float.Epsilon, count)];
        foreach (var (projection, local) in terms)
        {
            using var crowding = projection.KernelOf(ones);
            projection.Gather(crowding, local.Say * (local.Equations.Norm + local.Ridge), bounds);
        }

        return bounds;
    }
}
