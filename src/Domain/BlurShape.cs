using System.Globalization;
using Deblur.Kernels;

namespace Deblur;

/// <summary>A known blur, by its numbers. Immutable.</summary>
public sealed record BlurShape
{
    // In pixels. The largest of each still fits a kernel.
    private const double LeastSize = 0.1, MostRadius = 126, MostSigma = 42, MostLength = 250;

    private readonly string _name;
    private readonly double _size, _degrees;

    private BlurShape(string name, string measure, double size, double most, double degrees = 0)
    {
        if (!(size >= LeastSize && size <= most && double.IsFinite(degrees)))
        {
            throw new DeblurException(
                "invalid_value",
                FormattableString.Invariant(
                    $"shape has a {measure} of {size}, which must be from {LeastSize} to {most} pixels, at a finite angle."));
        }

        (_name, _size, _degrees) = (name, size, degrees);
    }

    /// <summary>A lens out of focus, by the radius of its disc in pixels.</summary>
    public static BlurShape Disc(double radius) => new("disc", "radius", radius, MostRadius);

    /// <summary>General softness, by its standard deviation in pixels.</summary>
    public static BlurShape Gaussian(double sigma) => new("gaussian", "sigma", sigma, MostSigma);

    /// <summary>Straight motion, by its length in pixels and its direction in degrees, anticlockwise from the right.</summary>
    public static BlurShape Line(double length, double degrees) => new("line", "length", length, MostLength, degrees);

    /// <summary>Reads <c>disc:RADIUS</c>, <c>gaussian:SIGMA</c> or <c>line:LENGTH,DEGREES</c>.</summary>
    /// <exception cref="DeblurException">It is none of these, or a number is out of range.</exception>
    public static BlurShape Parse(string text)
    {
        ArgumentNullException.ThrowIfNull(text);
        var parts = text.Split(':', 2);
        return (parts[0].Trim().ToLowerInvariant(), parts[^1].Split(',', 3).Select(Number).ToArray()) switch
        {
            ("disc", [{ } radius]) => Disc(radius),
            ("gaussian", [{ } sigma]) => Gaussian(sigma),
            ("line", [{ } length, { } degrees]) => Line(length, degrees),
            _ => throw new DeblurException(
                "invalid_value",
                $"shape is {Spelling.Quote(text)}, and must be disc:RADIUS, gaussian:SIGMA or line:LENGTH,DEGREES, such as disc:4.5."),
        };

        static double? Number(string digits) =>
            double.TryParse(digits, NumberStyles.Float, CultureInfo.InvariantCulture, out var value) && double.IsFinite(value)
                ? value
                : null;
    }

    /// <summary>What a point of light looks like after it.</summary>
    public Kernel ToKernel()
    {
        using var weights = _name switch
        {
            "disc" => KernelShapes.Disc(_size),
            "gaussian" => KernelShapes.Gaussian(_size),
            _ => KernelShapes.Line(_size * double.CosPi(_degrees / 180), -_size * double.SinPi(_degrees / 180)),
        };
        return new Kernel(weights.Values, weights.Width, weights.Height);
    }

    /// <summary>As <see cref="Parse"/> reads it.</summary>
    public override string ToString() =>
        string.Create(CultureInfo.InvariantCulture, $"{_name}:{_size}{(_name == "line" ? "," : "")}{(_name == "line" ? _degrees : null)}");
}
