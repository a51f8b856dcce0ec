namespace Deblur.Imaging.Metadata;

/// <summary>Colours as PNG, AVIF and HEIC describe them in numbers.</summary>
/// <param name="Chromaticities">x and y of white, red, green and blue.</param>
/// <param name="ToLinear">From a stored value to light, both from 0 to 1.</param>
/// <param name="IsHdr">Whether the file can hold light brighter than white.</param>
internal sealed record ColourSpace(double[] Chromaticities, Func<double, double> ToLinear, bool IsHdr = false)
{
    private const double Tolerance = 0.002;
    private const double UsualGamma = 1 / 2.2;

    // ITU-R BT.2408: where diffuse white lies in an HDR signal.
    private const double PqWhite = 203.0 / 10_000;
    private const double HlgWhite = 0.265;

    private static readonly double[] Srgb = [0.3127, 0.3290, 0.640, 0.330, 0.300, 0.600, 0.150, 0.060];
    private static readonly double[] DisplayP3 = [0.3127, 0.3290, 0.680, 0.320, 0.265, 0.690, 0.150, 0.060];
    private static readonly double[] CinemaP3 = [0.314, 0.351, 0.680, 0.320, 0.265, 0.690, 0.150, 0.060];
    private static readonly double[] Rec2020 = [0.3127, 0.3290, 0.708, 0.292, 0.170, 0.797, 0.131, 0.046];

    /// <summary>From the code points of ITU-T H.273. As in browsers, the television curves and primaries count as sRGB's.</summary>
    public static ColourSpace? FromCodes(int primaries, int transfer)
    {
        var points = primaries switch { 9 => Rec2020, 11 => CinemaP3, 12 => DisplayP3, _ => Srgb };
        return transfer switch
        {
            4 => new(points, value => Math.Pow(value, 2.2)),
            5 => new(points, value => Math.Pow(value, 2.8)),
            8 => new(points, value => value),
            16 => new(points, value => Pq(value) / PqWhite, IsHdr: true),
            18 => new(points, value => Hlg(value) / HlgWhite, IsHdr: true),
            _ => points == Srgb ? null : new(points, SrgbCurve),
        };
    }

    /// <summary>From PNG's gAMA and cHRM, either of which may be missing or senseless.</summary>
    public static ColourSpace? FromGamma(double? gamma, double[]? chromaticities)
    {
        var points = chromaticities is not null && IsGamut(chromaticities) ? chromaticities : Srgb;
        if (gamma is > 0.05 and < 20 and var power && Math.Abs(power - UsualGamma) > 5 * Tolerance)
        {
            return new(points, value => Math.Pow(value, 1 / power));
        }

        return points.Zip(Srgb).All(pair => Math.Abs(pair.First - pair.Second) < Tolerance) ? null : new(points, SrgbCurve);
    }

    // The primaries span a triangle, and no y is zero.
    private static bool IsGamut(double[] p) =>
        p.All(value => value is > 0 and < 1) && Math.Abs((p[4] - p[2]) * (p[7] - p[3]) - (p[6] - p[2]) * (p[5] - p[3])) > Tolerance;

    private static double SrgbCurve(double value) => value <= 0.04045 ? value / 12.92 : Math.Pow((value + 0.055) / 1.055, 2.4);

    // ITU-R BT.2100, tables 4 and 5.
    private static double Pq(double value)
    {
        var root = Math.Pow(value, 1 / 78.84375);
        return Math.Pow(Math.Max(root - 0.8359375, 0) / (18.8515625 - 18.6875 * root), 1 / 0.1593017578125);
    }

    private static double Hlg(double value) =>
        value <= 0.5 ? value * value / 3 : (Math.Exp((value - 0.55991073) / 0.17883277) + 0.28466892) / 12;
}
