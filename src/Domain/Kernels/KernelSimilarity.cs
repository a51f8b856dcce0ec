namespace Deblur.Kernels;

/// <summary>The highest normalised cross-correlation of two kernels over all shifts (Hu and Yang 2012).</summary>
internal static class KernelSimilarity
{
    public static double Of(Kernel a, Kernel b)
    {
        using Plane first = a.ToPlane(), second = b.ToPlane();
        return Of(first, second);
    }

    public static double Of(Plane a, Plane b)
    {
        var fft = Fft.Covering(a.Width + b.Width, a.Height + b.Height);
        using Spectrum product = fft.Transfer(a), other = fft.Transfer(b);
        using var correlation = fft.NewPlane();
        product.SetConjugateProduct(other, product);
        fft.Inverse(product, correlation);
        return Math.Min(1, correlation.Max() / Math.Sqrt(a.Dot(a) * b.Dot(b)));
    }
}
