namespace Deblur.Pixels;

/// <summary>The luma coefficients of Rec. 601, as used by JPEG.</summary>
internal static class Rec601
{
    // In thousandths: whole numbers make grey stored as RGB come out exactly as grey does.
    public const int Red = 299, Green = 587, Blue = 114;
}
