using Deblur.Survey;

namespace Deblur.Search;

/// <summary>
/// Measures the curve between the light in which a blur happened and a view's values. A curve bends every blurred edge the same way,
/// rising or falling (Tai et al. 2013): to second order by a multiple of the sharp picture's variance under the kernel.
/// </summary>
internal static class ToneBend
{
    private const float EdgeWeight = 0.02f;

    /// <summary>
    /// The correlation of that variance with the misfit: positive where the values rise more slowly than the blur's light, as stored ones
    /// do against linear light.
    /// </summary>
    public static double Of(ScaledWindow view, Plane kernel)
    {
        using var transfer = view.Fft.Transfer(kernel);
        using var sketch = new EdgeImage(view);
        sketch.Draw(transfer, EdgeImage.Price(EdgeWeight, kernel, view));
        using Plane mean = Blurred(sketch.Edges), squares = sketch.Edges.Clone();
        squares.Multiply(sketch.Edges);
        using var variance = Blurred(squares);
        mean.Multiply(mean);
        variance.AddScaled(mean, -1);
        using Gradients bend = view.GradientsOf(variance), error = view.GradientsOf(sketch.Residual);
        return Dot(bend, error) / Math.Sqrt(Dot(bend, bend) * Dot(error, error) + double.Epsilon);

        static double Dot(Gradients a, Gradients b) =>
            a.Horizontal.Re.Dot(b.Horizontal.Re) + a.Horizontal.Im.Dot(b.Horizontal.Im) + a.Vertical.Re.Dot(b.Vertical.Re)
                + a.Vertical.Im.Dot(b.Vertical.Im);

        Plane Blurred(Plane plane)
        {
            using var spectrum = view.Fft.Forward(plane);
            spectrum.SetProduct(transfer, spectrum);
            var result = plane.Like();
            view.Fft.Inverse(spectrum, result);
            return result;
        }
    }
}
