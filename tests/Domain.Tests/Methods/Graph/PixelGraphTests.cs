using Deblur.Methods.Graph;
using MathNet.Numerics.LinearAlgebra;

namespace Deblur.Tests.Methods.Graph;

[Trait("Category", "Vectors")]
public class PixelGraphTests
{
    [Fact]
    public void The_Laplacian_is_the_dense_one_of_the_reweighted_graph()
    {
        const int Width = 19, Height = 6;
        using Plane picture = Scenes.Noise(Width, Height, 1), source = Scenes.Noise(Width, Height, 2);
        using var target = Scenes.Noise(Width, Height, 3);
        picture.Scale(0.05f);
        var adjacency = Matrix<double>.Build.Dense(picture.Length, picture.Length);
        for (var i = 0; i < picture.Length; i++)
        {
            foreach (var j in new[] { i / Width * Width + (i + 1) % Width, (i + Width) % picture.Length })
            {
                double d = Math.Abs(picture.Values[i] - picture.Values[j]);
                adjacency[i, j] = adjacency[j, i] = Math.Exp(-d * d / 0.01) / Math.Max(d, 0.02);
            }
        }

        var laplacian = Matrix<double>.Build.DenseOfDiagonalVector(adjacency.RowSums()) - adjacency;
        var expected = target.ToVector() + 0.3 * laplacian * source.ToVector();
        using var graph = new PixelGraph(Width, Height, 0.1f, 0.02f);
        graph.Reweight(picture);
        graph.AddLaplacian(source, target, 0.3f);
        Dense.AssertClose(expected, target, 1e-4);
    }

    [Fact]
    public void A_sharp_edge_costs_far_less_than_its_blurred_copy()
    {
        using var sharp = Plane.From(48, 4, (x, _) => x is >= 12 and < 36 ? 0.4f : 0);
        Assert.InRange(Cost(sharp), 0, Cost(sharp.Gaussian(1.5f)) / 100);

        static double Cost(Plane picture)
        {
            using var graph = new PixelGraph(picture.Width, picture.Height, 0.1f, 0.01f);
            using var product = Plane.Zeros(picture.Width, picture.Height);
            graph.Reweight(picture);
            graph.AddLaplacian(picture, product, 1);
            return product.Dot(picture);
        }
    }
}
