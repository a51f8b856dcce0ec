namespace Deblur.Pixels;

/// <summary>Each colour's share of brightness, as in JPEG.</summary>
internal static class Rec601
{
    // In thousandths: whole numbers make grey stored as RGB come out exactly as grey does.
    public const int Red = 299, Green = 587, Blue = 114;
}
