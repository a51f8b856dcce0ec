namespace Deblur.Kernels;

/// <summary>A normalised kernel's centre of mass, and its covariance about that centre.</summary>
internal readonly record struct KernelMoments(double X, double Y, double Xx, double Xy, double Yy)
{
    /// <summary>The standard deviation along the kernel's longest axis.</summary>
    public double Major => Math.Sqrt((Xx + Yy) / 2 + Eccentricity);

    /// <summary>The standard deviation across that axis.</summary>
    public double Minor => Math.Sqrt(Math.Max(0, (Xx + Yy) / 2 - Eccentricity));

    /// <summary>That axis's direction in radians, from the x axis towards the y axis.</summary>
    public double Angle => Math.Atan2(2 * Xy, Xx - Yy) / 2;

    /// <summary>The root-mean-square distance of the weights from their centre.</summary>
    public double Spread => Math.Sqrt(Xx + Yy);

    private double Eccentricity => double.Hypot((Xx - Yy) / 2, Xy);

    public static KernelMoments Of(Plane kernel)
    {
        double x = 0, y = 0, xx = 0, xy = 0, yy = 0;
        for (var j = 0; j < kernel.Height; j++)
        {
            for (var i = 0; i < kernel.Width; i++)
            {
                double weight = kernel[i, j];
                (x, y, xx, xy, yy) = (x + weight * i, y + weight * j, xx + weight * i * i, xy + weight * i * j, yy + weight * j * j);
            }
        }

        return new KernelMoments(x, y, Math.Max(0, xx - x * x), xy - x * y, Math.Max(0, yy - y * y));
    }
}
