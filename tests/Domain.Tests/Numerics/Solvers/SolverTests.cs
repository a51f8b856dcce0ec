using MathNet.Numerics.LinearAlgebra;

namespace Deblur.Tests.Numerics.Solvers;

[Trait("Category", "Vectors")]
public class SolverTests
{
    public static TheoryData<int> Seeds => [1, 2, 3, 4, 5];

    [Theory]
    [MemberData(nameof(Seeds))]
    public void Conjugate_gradients_match_a_direct_solution(int seed)
    {
        var matrix = Dense.PositiveDefinite(35, seed);
        using Plane rightSide = Scenes.Noise(7, 5, seed), solution = Scenes.Noise(7, 5, seed + 100);
        Assert.Equal(
            new(2, StopReason.OutOfSteps), ConjugateGradients.Improve(solution, matrix.AsOperator(), rightSide, 2, RunContext.Alone));
        var end = ConjugateGradients.Improve(solution, matrix.AsOperator(), rightSide, 200, RunContext.Alone);
        Assert.True(end is { Reason: StopReason.Converged, Steps: < 60 }, $"{end}");
        Dense.AssertClose(matrix.Solve(rightSide.ToVector()), solution, 1e-4);
    }

    [Fact]
    public void Conjugate_gradients_stay_put_on_a_matrix_of_zeros()
    {
        using Plane rightSide = Plane.Filled(3, 3, 1), solution = Plane.Filled(3, 3, 2);
        var end = ConjugateGradients.Improve(solution, (_, product) => product.Values.Clear(), rightSide, 5, RunContext.Alone);
        Assert.Equal(StopReason.Stalled, end.Reason);
        Assert.All(solution.Values.ToArray(), value => Assert.Equal(2, value));
    }

    [Theory]
    [MemberData(nameof(Seeds))]
    public void Lanczos_matches_the_function_of_the_eigenvalues(int seed)
    {
        var matrix = Dense.PositiveDefinite(35, seed);
        var eigen = matrix.Evd(Symmetricity.Symmetric);
        using Plane source = Scenes.Noise(7, 5, seed), target = source.Like();
        Lanczos.Filter(matrix.AsOperator(), value => 1 / (1 + value), source, target, 14, RunContext.Alone);
        var gains = eigen.EigenValues.Map(value => 1 / (1 + value.Real));
        Dense.AssertClose(eigen.EigenVectors * gains.PointwiseMultiply(source.ToVector() * eigen.EigenVectors), target, 1e-4);
    }

    [Fact]
    public void Lanczos_stops_when_the_source_is_an_eigenvector()
    {
        using Plane source = Scenes.Noise(4, 4, 1), target = source.Like();
        Lanczos.Filter(
            (3 * Matrix<double>.Build.DenseIdentity(16)).AsOperator(), value => value * value, source, target, 10, RunContext.Alone);
        Dense.AssertClose(9 * source.ToVector(), target, 1e-5);
    }

    [Theory]
    [MemberData(nameof(Seeds))]
    public void Projection_on_the_simplex_matches_the_sorting_formula(int seed)
    {
        using var plane = Scenes.Noise(3 + 2 * seed, 5, seed);
        plane.Scale(0.1f * seed);
        var sorted = plane.ToVector().OrderDescending().ToArray();
        var level = Enumerable.Range(1, sorted.Length).Max(count => (sorted.Take(count).Sum() - 1) / count);
        var expected = plane.ToVector().Map(value => Math.Max(0, value - level));
        Simplex.Project(plane);
        Dense.AssertClose(expected, plane, 1e-5);
    }

    [Theory]
    [MemberData(nameof(Seeds))]
    public void The_least_point_on_the_simplex_meets_the_optimality_conditions(int seed)
    {
        var matrix = Dense.PositiveDefinite(25, seed);
        using Plane rightSide = Scenes.Noise(5, 5, seed), point = Plane.Filled(5, 5, 0.04f);
        var end = Simplex.Minimise(point, matrix.AsOperator(), rightSide, (float)matrix.L2Norm(), 400);
        Assert.Equal(StopReason.Converged, end.Reason);

        // All of the mass lies where the gradient is least.
        var gradient = matrix * point.ToVector() - rightSide.ToVector();
        Assert.Equal(1, point.Sum(), 1e-5);
        Assert.True(point.ToVector().Minimum() >= 0);
        Assert.Equal(gradient.Minimum(), gradient * point.ToVector(), 1e-3);
    }

    [Fact]
    public void Projected_gradient_does_not_take_the_tiny_first_steps_in_a_flat_valley_for_the_end()
    {
        const float Flat = 3e-5f;
        using Plane curvatures = Plane.From([1, Flat], 2, 1), rightSide = Plane.From([1, 2 * Flat], 2, 1), point = Plane.Filled(2, 1, 1);
        ProjectedGradient.Minimise(point, Apply, rightSide, 1, _ => { }, 3000);
        Assert.Equal(2, point[1, 0], 0.35);

        void Apply(Plane source, Plane product)
        {
            source.Values.CopyTo(product.Values);
            product.Multiply(curvatures);
        }
    }

    [Fact]
    public void L_BFGS_follows_Rosenbrocks_valley_to_its_end()
    {
        using var point = Plane.From([-1.2f, 1], 2, 1);
        Lbfgs.Minimise(point, Rosenbrock, 1000, RunContext.Alone);
        Assert.Equal(1, point[0, 0], 1e-2);
        Assert.Equal(1, point[1, 0], 1e-2);

        static double Rosenbrock(Plane at, Plane gradient)
        {
            float x = at[0, 0], off = at[1, 0] - x * x;
            (gradient[0, 0], gradient[1, 0]) = (2 * (x - 1) - 400 * x * off, 200 * off);
            return (1 - x) * (1 - x) + 100 * off * off;
        }
    }
}
