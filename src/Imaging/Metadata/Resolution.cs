using Deblur.Imaging.Tiff;

namespace Deblur.Imaging.Metadata;

/// <summary>By TIFF's numbers.</summary>
internal enum ResolutionUnit
{
    /// <summary>Only the pixels' shape is known, or, as with ImageJ, the description names the unit.</summary>
    None = 1,
    Inch,
    Centimetre,
}

/// <summary>Pixels in a unit, across and down.</summary>
internal sealed record Resolution(double X, double Y, ResolutionUnit Unit)
{
    private const ushort AcrossTag = 282, DownTag = 283, UnitTag = 296;
    private const double InchesInMetre = 100 / 2.54, CamerasDefault = 72;

    /// <summary>What a format that must have a resolution says where there is none.</summary>
    public static Resolution Unknown { get; } = new(1, 1, ResolutionUnit.None);

    /// <summary>What EXIF says where nobody has set one.</summary>
    public static Resolution ExifsDefault { get; } = new(CamerasDefault, CamerasDefault, ResolutionUnit.Inch);

    /// <summary>Null where the numbers say nothing.</summary>
    public static Resolution? Of(double x, double y, ResolutionUnit unit) =>
        x is > 0 and <= uint.MaxValue && y is > 0 and <= uint.MaxValue && Enum.IsDefined(unit) && new Resolution(x, y, unit) != Unknown
            ? new Resolution(x, y, unit)
            : null;

    public static Resolution? From(TiffDirectory directory) =>
        Of(Fraction(directory, AcrossTag), Fraction(directory, DownTag), (ResolutionUnit)(directory.Number(UnitTag) ?? 2));

    /// <summary>PNG and BMP count whole pixels in a metre, so 300 to the inch is stored as 299.9994.</summary>
    public static Resolution? PerMetre(long x, long y)
    {
        var (across, down) = (Math.Round(x / InchesInMetre), Math.Round(y / InchesInMetre));
        return Math.Abs(across * InchesInMetre - x) < 1 && Math.Abs(down * InchesInMetre - y) < 1
            ? Of(across, down, ResolutionUnit.Inch)
            : Of(x / 100.0, y / 100.0, ResolutionUnit.Centimetre);
    }

    /// <summary>Where a file says it twice, the one that somebody set.</summary>
    public static Resolution? Choose(Resolution? first, Resolution? second) => Weight(second) > Weight(first) ? second : first;

    /// <summary>Pixels in a metre; or, with no unit, two numbers in the same ratio.</summary>
    public (uint X, uint Y) ToWhole()
    {
        var factor = Unit switch { ResolutionUnit.Inch => InchesInMetre, ResolutionUnit.Centimetre => 100, _ => 10_000 / X };
        return (uint.CreateSaturating(X * factor + 0.5), uint.CreateSaturating(Y * factor + 0.5));
    }

    public TiffField[] ToFields() =>
        [TiffField.Fraction(AcrossTag, X), TiffField.Fraction(DownTag, Y), TiffField.Shorts(UnitTag, (int)Unit)];

    private static int Weight(Resolution? resolution) => resolution switch
    {
        null => 0,
        { Unit: ResolutionUnit.None } => 1,
        { X: CamerasDefault, Y: CamerasDefault } => 2,
        _ => 3,
    };

    private static double Fraction(TiffDirectory directory, ushort tag) => directory.Numbers(tag) switch
    {
        [var above, var below] => (double)above / below,
        [var whole] => whole,
        _ => 0,
    };
}
