using Deblur.Kernels;

namespace Deblur.Methods.RowColumn;

/// <summary>Tofighi, Li and Monga, "Blind Image Deblurring Using Row-Column Sparse Representations".</summary>
internal sealed class RowColumnMethod : PublishedMethod
{
    public static readonly MethodParameter
        RowLambda = new("rowLambda", "λ of eq. 5: the weight of row sparsity. More shortens the support.", 0.03, 0, 10),
        ColumnLambda = new("columnLambda", "λ of eq. 6, times the root of the pixels: the weight of column sparsity.", 20, 0, 1000),
        RowSigma = new("rowSigma", "σ of the row stage: how closely it fits the picture.", 1.2, 0.5, 1000),
        ColumnSigma = new("columnSigma", "The first σ of the column stage.", 12, 1, 10000),
        Rho = new("rho", "ρ: the growth of σ from round to round.", 1.5, 1, 10),
        Rounds = new("rounds", "Rounds of the augmented Lagrangian in the column stage.", 2, 1, 6, true),
        Rank = new("rank", "r: the rank of the factors in the row stage.", 4, 1, 8, true),
        Threshold = new("threshold", "Rows shorter than this share of the mean leave the kernel's support.", 0.5, 0, 0.95),
        ImageThreshold = new("imageThreshold", "Haar coefficients under this share of their root mean square are left out.", 0, 0, 1),
        Symmetric = new("symmetric", "1 assumes a blur that is the same after half a turn, as even motion is.", 1, 0, 1, true);

    // The most times that the row stage is solved and thresholded.
    private const int MostPasses = 16;

    // The solver's steps in each pass of the row stage.
    private const int RowSteps = 10;

    // Its steps in each round of the column stage.
    private const int ColumnSteps = 50;

    // In pixels: the deviation of the Gaussian that the kernel starts as.
    private const float StartSpread = 1;

    // The length of an empty row, which keeps the row norm smooth.
    private const float RowEpsilon = 1e-3f;

    // Both are divided by the root of the pixels, as a Haar coefficient is.
    private const float ColumnEpsilon = 0.05f;
    private const float ColumnKnee = 0.2f;

    // The second solution of eq. 6 keeps the rows above this share of the first one's peak, and multiplies σ by this.
    private const float CoreShare = 0.25f;
    private const float CoreSigmaFactor = 2;

    public override MethodInfo Info { get; } = new(
        "rcs",
        "Straight motion, with little noise.",
        51,
        [RowLambda, ColumnLambda, RowSigma, ColumnSigma, Rho, Rounds, Rank, Threshold, ImageThreshold, Symmetric]);

    /// <summary>The row stage: eq. 5, solved and thresholded until the kernel's support is stable. That is a plane of 0 and 1.</summary>
    public static Plane FindSupport(Plane blurred, int kernelSize, ParameterValues parameters, RunContext run, Action<Plane>? onPass = null)
    {
        using var point = KernelCleanup.Point(kernelSize, kernelSize);
        using var start = point.Gaussian(StartSpread);
        using var problem = Lift(blurred, start, parameters.Count(Rank), parameters);
        var rows = new GroupNorm(problem.Blur.Z, problem.Blur.H, 2 * parameters[RowLambda], RowEpsilon);
        var support = Plane.Filled(kernelSize, kernelSize, 1);
        for (var (pass, before) = (0, 0.0); pass < MostPasses && support.Sum() != before; pass++)
        {
            problem.Solve(support, rows, new Schedule(parameters[RowSigma], 1, 1, RowSteps), run.Step(pass, MostPasses));
            using var lengths = rows.Lengths(problem.Factors);
            before = support.Sum();
            KeepAtLeast(support, lengths, parameters[Threshold] * lengths.Sum() / before);
            onPass?.Invoke(support);
        }

        return support;
    }

    /// <summary>Thresholding trims the faint ends and flanks of a line, so the column stage may reach a pixel further.</summary>
    public static Plane Widened(Plane support)
    {
        const double HalfANeighbour = 0.5 / 9;
        using var nearby = support.BoxMean(1);
        var widened = Plane.Filled(support.Width, support.Height, 1);
        KeepAtLeast(widened, nearby, HalfANeighbour);
        return widened;
    }

    protected override int WindowSide(int kernelSize) => Math.Max(288, 8 * kernelSize);

    protected override Plane Solve(Plane blurred, int kernelSize, ParameterValues parameters, RunContext run)
    {
        using var line = FindSupport(blurred, kernelSize, parameters, run.Part(0, 0.6));
        using var support = Widened(line);
        using var rough = SolveColumns(blurred, line, support, parameters[ColumnSigma], parameters, run.Part(0.6, 0.8));
        KeepAtLeast(support, rough, CoreShare * rough.Max());
        return SolveColumns(blurred, support, support, CoreSigmaFactor * parameters[ColumnSigma], parameters, run.Part(0.8, 1));
    }

    // Eq. 6 at rank one, where Z is the kernel. At a higher rank, each part of the picture takes a blur of its own.
    private static Plane SolveColumns(Plane blurred, Plane start, Plane support, float sigma, ParameterValues parameters, RunContext run)
    {
        using var problem = Lift(blurred, start, 1, parameters);
        var (z, h) = (problem.Blur.Z, problem.Blur.H);
        var root = MathF.Sqrt(h.Length);
        var columns = new GroupNorm(h, z, 2 * parameters[ColumnLambda] / root, ColumnEpsilon / root, ColumnKnee / root);
        problem.Solve(support, columns, new Schedule(sigma, parameters[Rho], parameters.Count(Rounds), ColumnSteps), run);
        var kernel = Plane.From(z.Column(problem.Factors, 0), support.Width, support.Height);
        kernel.Normalise();
        return kernel;
    }

    private static LiftedProblem Lift(Plane blurred, Plane start, int rank, ParameterValues parameters) =>
        new(blurred, start, rank, parameters.IsOn(Symmetric), parameters[ImageThreshold]);

    // An empty support would be no kernel at all, so it stays as it is if nothing in it is strong enough.
    private static void KeepAtLeast(Plane support, Plane strengths, double least)
    {
        using var kept = Plane.From(support.Width, support.Height, (x, y) =>
            strengths.Values[y * support.Width + x] >= least ? support[x, y] : 0);
        if (kept.Sum() > 0)
        {
            kept.Values.CopyTo(support.Values);
        }
    }
}
