using MathNet.Numerics.LinearAlgebra;

namespace Deblur.Tests;

/// <summary>Dense matrices, written from the definitions, to check fast operators against on tiny cases.</summary>
internal static class Dense
{
    public static Vector<double> ToVector(this Plane plane) => Vector<double>.Build.Dense(plane.Length, i => plane.Values[i]);

    public static Plane ToPlane(this Vector<double> vector, int width) =>
        Plane.From(width, vector.Count / width, (x, y) => (float)vector[y * width + x]);

    public static Matrix<double> Random(int rows, int columns, int seed)
    {
        var noise = Scenes.Noise(columns, rows, seed);
        return Matrix<double>.Build.Dense(rows, columns, (i, j) => noise[j, i]);
    }

    public static Matrix<double> PositiveDefinite(int size, int seed)
    {
        var factor = Random(2 * size, size, seed);
        return factor.TransposeThisAndMultiply(factor) / size;
    }

    public static SymmetricOperator AsOperator(this Matrix<double> matrix) =>
        (source, product) => (matrix * source.ToVector()).ToPlane(source.Width).Values.CopyTo(product.Values);

    /// <summary>Takes a square of this side to its full convolution with the plane.</summary>
    public static Matrix<double> FullConvolution(Plane plane, int side)
    {
        var width = plane.Width + side - 1;
        return Matrix<double>.Build.Dense(width * (plane.Height + side - 1), side * side, (i, j) =>
        {
            int x = i % width - j % side, y = i / width - j / side;
            return x >= 0 && y >= 0 && x < plane.Width && y < plane.Height ? plane[x, y] : 0;
        });
    }

    /// <summary>Takes a centred square kernel of this side to its circular convolution with the plane.</summary>
    public static Matrix<double> CircularConvolution(Plane plane, int side) =>
        Matrix<double>.Build.Dense(plane.Length, side * side, (i, j) => plane[
            (i % plane.Width - j % side + side / 2 + plane.Width) % plane.Width,
            (i / plane.Width - j / side + side / 2 + plane.Height) % plane.Height]);

    /// <summary>The error's length must be under this share of the expected vector's.</summary>
    public static void AssertClose(Vector<double> expected, Plane actual, double share) =>
        Assert.InRange((expected - actual.ToVector()).L2Norm(), 0, share * expected.L2Norm());
}
