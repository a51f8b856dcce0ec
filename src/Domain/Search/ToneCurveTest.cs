using Deblur.Survey;

namespace Deblur.Search;

/// <summary>
/// Detects a non-linear tone curve between the values in which a blur took place and a view's values. Such a curve distorts every blurred
/// edge in the same direction, whether the edge rises or falls (Tai et al. 2013). To second order, the distortion is proportional to the
/// sharp image's local variance under the kernel, k∗x² − (k∗x)².
/// </summary>
internal static class ToneCurveTest
{
    // The weight λ of the edge image's L0 term, per unit of the kernel's energy ‖k‖².
    private const float EdgeWeight = 0.02f;

    /// <summary>
    /// The correlation, from −1 to 1, between the gradients of that variance and those of the residual y − k∗x. It is positive when the
    /// curve is concave, as it is for a view in stored values of a blur that took place in linear light.
    /// </summary>
    public static double Of(EstimationView view, Plane kernel)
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
