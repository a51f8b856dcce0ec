namespace Deblur.Kernels;

/// <summary>Parametric kernels: lines, discs and Gaussians. Each is returned as a new plane that sums to 1.</summary>
internal static class KernelShapes
{
    // Samples per pixel of length when a line is drawn.
    private const int LineStepsPerPixel = 8;

    // Subsamples along each axis of a pixel, for antialiasing the rim of a disc.
    private const int DiscSamples = 6;

    // The radius at which a Gaussian is truncated, in standard deviations.
    private const double GaussianReach = 3;

    // The normalised cross-correlation that a kernel must reach with a line, disc or Gaussian of matching moments to be classified as that
    // shape. Below it, the kernel is classified as camera shake.
    private const double Likeness = 0.9;

    // The ratio of major to minor standard deviation above which a kernel is compared with a line thickened to its own width.
    private const double LeastSlenderness = 7;

    /// <summary>The kernel of motion at constant speed along the vector (dx, dy), in pixels.</summary>
    public static Plane Line(double dx, double dy)
    {
        var kernel = Plane.Zeros(Side(Math.Abs(dx) / 2 + 1), Side(Math.Abs(dy) / 2 + 1));
        var steps = 1 + (int)(LineStepsPerPixel * double.Hypot(dx, dy));
        for (var step = 0; step < steps; step++)
        {
            var along = (step + 0.5) / steps - 0.5;
            double x = kernel.Width / 2 + along * dx, y = kernel.Height / 2 + along * dy;
            for (var corner = 0; corner < 4; corner++)
            {
                int column = (int)x + corner % 2, row = (int)y + corner / 2;
                kernel[column, row] += (float)((1 - Math.Abs(column - x)) * (1 - Math.Abs(row - y)));
            }
        }

        kernel.Normalise();
        return kernel;
    }

    public static Plane Disc(double radius) => Radial(radius + 0.5, (x, y) =>
    {
        var distance = double.Hypot(x, y);
        if (Math.Abs(distance - radius) > 1)
        {
            return distance < radius ? 1 : 0;
        }

        var inside = 0.0;
        for (var i = 0; i < DiscSamples * DiscSamples; i++)
        {
            var from = double.Hypot(x + (i % DiscSamples + 0.5) / DiscSamples - 0.5, y + (i / DiscSamples + 0.5) / DiscSamples - 0.5);
            inside += Math.Clamp((radius - from) * DiscSamples + 0.5, 0, 1);
        }

        return inside / (DiscSamples * DiscSamples);
    });

    public static Plane Gaussian(double sigma) =>
        Radial(GaussianReach * sigma, (x, y) => Math.Exp(-(x * x + y * y) / (2 * sigma * sigma + double.Epsilon)));

    /// <summary>The end-to-end vector of the line that has these moments.</summary>
    public static (double Dx, double Dy) LineWith(KernelMoments moments)
    {
        var length = Math.Sqrt(12 * (moments.Major * moments.Major - moments.Minor * moments.Minor));
        return (length * Math.Cos(moments.Angle), length * Math.Sin(moments.Angle));
    }

    /// <summary>The radius of the disc that has the same spread.</summary>
    public static double RadiusWith(KernelMoments moments) => Math.Sqrt(2) * moments.Spread;

    /// <summary>The σ of the Gaussian that has the same spread.</summary>
    public static double SigmaWith(KernelMoments moments) => moments.Spread / Math.Sqrt(2);

    public static KernelKind Classify(Plane kernel)
    {
        var moments = KernelMoments.Of(kernel);
        using Plane gaussian = Gaussian(SigmaWith(moments)), disc = Disc(RadiusWith(moments)), line = LineLike(moments);
        (Plane Shape, KernelKind Kind)[] shapes = [(gaussian, KernelKind.Gaussian), (disc, KernelKind.Defocus), (line, KernelKind.Line)];
        var (likeness, kind) = shapes
            .Select(candidate => (Likeness: KernelSimilarity.Of(kernel, candidate.Shape), candidate.Kind))
            .MaxBy(candidate => candidate.Likeness);
        return likeness >= Likeness ? kind : KernelKind.Shake;
    }

    // The line with these moments. For a slender kernel it is blurred to the same width, so that a straight streak still counts as a line
    // when lens softness or a coarse estimate has thickened it.
    private static Plane LineLike(KernelMoments moments)
    {
        var (dx, dy) = LineWith(moments);
        using var thin = Line(dx, dy);
        var thickening = moments.Minor * moments.Minor - Math.Pow(KernelMoments.Of(thin).Minor, 2);
        return thickening > 0 && moments.Major > LeastSlenderness * moments.Minor
            ? thin.Soften((float)Math.Sqrt(thickening))
            : thin.Clone();
    }

    private static Plane Radial(double reach, Func<int, int, double> weightAt)
    {
        var side = Side(reach);
        var kernel = Plane.From(side, side, (x, y) => (float)weightAt(x - side / 2, y - side / 2));
        kernel.Normalise();
        return kernel;
    }

    private static int Side(double reach) => 2 * (int)Math.Ceiling(reach) + 1;
}
