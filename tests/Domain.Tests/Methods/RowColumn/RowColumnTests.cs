using Deblur.Kernels;
using Deblur.Methods;
using Deblur.Methods.RowColumn;
using MathNet.Numerics.LinearAlgebra;

namespace Deblur.Tests.Methods.RowColumn;

[Trait("Category", "Vectors")]
public class RowColumnTests
{
    private static readonly Kernel Line = Scenes.Trace(13, t => (1.6 * t - 0.8, 0.45 - 0.9 * t));

    [Theory]
    [InlineData(16, 16)]
    [InlineData(80, 48)]
    public void Haar_is_orthonormal(int width, int height)
    {
        using var haar = new Haar(width, height);
        using Plane picture = Scenes.Noise(width, height, 1), coefficients = picture.Like(), back = picture.Like();
        haar.Analyse(picture.Values, coefficients.Values);
        haar.Synthesise(coefficients.Values, back.Values);
        Scenes.AssertClose(picture, back, 1e-5);
        Assert.Equal(1, coefficients.Dot(coefficients) / picture.Dot(picture), 1e-5);
    }

    [Fact]
    public void Haar_gives_an_aligned_square_one_coefficient()
    {
        using var haar = new Haar(48, 32);
        using Plane square = Plane.From(48, 32, (x, y) => x / 16 == 1 && y / 16 == 1 ? 1 : 0), coefficients = square.Like();
        haar.Analyse(square.Values, coefficients.Values);
        Assert.Equal([16f], coefficients.Values.ToArray().Where(value => value != 0));
    }

    [Fact]
    public void The_lifted_operator_is_a_sum_of_dense_convolutions_and_has_its_adjoint()
    {
        using var blur = new LiftedBlur(12, 10, 5, 2);
        using var haar = new Haar(blur.Fft.Width, blur.Fft.Height);
        using Plane factors = Scenes.Noise(blur.Z.Length + blur.H.Length, 2, 1), actual = blur.Fft.NewPlane(), picture = actual.Like();
        var expected = Vector<double>.Build.Dense(actual.Length);
        for (var j = 0; j < 2; j++)
        {
            haar.Synthesise(blur.H.Column(factors, j), picture.Values);
            expected += Dense.CircularConvolution(picture, 5) * Plane.From(blur.Z.Column(factors, j), 5, 5).ToVector();
        }

        blur.Apply(factors, actual);
        Dense.AssertClose(expected, actual, 1e-5);

        // A is linear in Z and in H, so each half of the gradient gives the inner product once.
        using Plane residual = Scenes.Noise(actual.Width, actual.Height, 2), gradient = factors.Like();
        blur.Adjoint(residual, gradient);
        Assert.Equal(2 * actual.Dot(residual), gradient.Dot(factors), 1e-2);
    }

    [Fact]
    public void Row_and_column_norms_are_those_of_the_lifted_matrix()
    {
        var (z, h) = (new Factor(0, 16), new Factor(16, 32));
        using var factors = Scenes.Noise(48, 3, 1);
        var lifted = Matrix<double>.Build.Dense(16, 32, (i, j) => Enumerable.Range(0, 3).Sum(r => factors[i, r] * factors[16 + j, r]));
        Dense.AssertClose(lifted.RowNorms(2), new GroupNorm(z, h, 1, 0).Lengths(factors), 1e-5);
        Assert.Equal(2 * lifted.ColumnNorms(2).Sum(), new GroupNorm(h, z, 2, 0).Add(factors, Plane.Zeros(48, 3)), 1e-2);
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void The_Lagrangians_gradient_matches_finite_differences(bool rows)
    {
        using var problem = new LiftedProblem(Scenes.Noise(12, 12, 1), Plane.Filled(5, 5, 1), 3, symmetric: false, 0);
        var (z, h) = (problem.Blur.Z, problem.Blur.H);
        var prior = rows ? new GroupNorm(z, h, 0.5f, 0.01f) : new GroupNorm(h, z, 0.5f, 0.01f, 0.05f);

        // One round, so that the multipliers are not zero.
        problem.Solve(Plane.Filled(5, 5, 1), prior, new Schedule(2, 1, 1, 2), RunContext.Alone);
        using Plane point = problem.Factors.Clone(), gradient = point.Like(), unused = point.Like();
        point.AddScaled(Scenes.Noise(point.Width, point.Height, 2), 0.1f);
        problem.Lagrangian(point, gradient, prior, 2);
        for (var seed = 3; seed < 8; seed++)
        {
            using var noise = Scenes.Noise(point.Width, point.Height, seed);
            using var direction = Plane.From(point.Width, point.Height, (i, j) =>
                (seed % 2 == 0 ? i < 25 : i >= h.Start) ? noise[i, j] : 0);
            var slope = gradient.Dot(direction);
            Assert.Equal(slope, (At(direction, 1e-3f) - At(direction, -1e-3f)) / 2e-3, 0.05 + 0.01 * Math.Abs(slope));
        }

        double At(Plane direction, float step)
        {
            using var moved = point.Clone();
            moved.AddScaled(direction, step);
            return problem.Lagrangian(moved, unused, prior, 2);
        }
    }

    [Fact]
    public void The_support_shrinks_from_a_box_to_the_line()
    {
        var counts = new List<double>();
        using var blurred = Scenes.Blur(Scenes.Leaves(140, 140, 1), Line);
        blurred.Scale(1, -0.5f);
        using var support = RowColumnMethod.FindSupport(blurred, 21, ParameterValues.Defaults, RunContext.Alone, pass =>
            counts.Add(pass.Sum()));
        Assert.Equal(counts[^2], counts[^1]);
        Assert.InRange(counts[^1], 10, 45);
        Assert.InRange(RowColumnMethod.Widened(support).Dot(Line.ToPlane().Reframe(21, 21)), 0.9, 1.001);
    }

    [Fact]
    public void The_rank_changes_how_the_support_shrinks()
    {
        using var blurred = Scenes.Blur(Scenes.Leaves(76, 76, 1), Line);
        blurred.Scale(1, -0.5f);
        Assert.NotEqual(Passes(1), Passes(4));

        List<double> Passes(int rank)
        {
            var counts = new List<double>();
            var parameters = new ParameterValues(new Dictionary<string, double> { ["rank"] = rank, ["rowSigma"] = 10 });
            RowColumnMethod.FindSupport(blurred, 17, parameters, RunContext.Alone, pass => counts.Add(pass.Sum())).Dispose();
            return counts;
        }
    }

    [Theory]
    [InlineData(1)]
    [InlineData(0)]
    public void A_slanted_line_is_recovered(int symmetric)
    {
        var parameters = new ParameterValues(new Dictionary<string, double> { ["symmetric"] = symmetric });
        using var found = new RowColumnMethod().Estimate(Scenes.Blur(Scenes.Leaves(140, 140, 1), Line), 17, parameters, RunContext.Alone);
        Assert.InRange(KernelSimilarity.Of(found.Finish(), Line), 0.85, 1);
    }
}
