using System.Numerics.Tensors;

namespace Deblur.Imaging.Raw;

/// <summary>
/// LibRaw takes a frame's brightest sample for white if it is within a quarter of the camera's white. That brightens frames by up to
/// 0.4 stop, each by its own amount. It is right only where the sensor really clips below the white in LibRaw's tables.
/// </summary>
internal static unsafe class WhiteLevel
{
    private const float DefaultThreshold = 0.75f;

    // LibRaw's settings lie within this many bytes of the start of its handle, and the handle is far longer.
    private const int SettingsWithin = 32 << 10;

    // Samples are clipped where at least this share of the pixels, and this many, have the very highest value.
    private const double ClippedShare = 1e-4;
    private const int LeastClipped = 16;

    /// <summary>Whether the unpacked samples pile up at their highest value.</summary>
    public static bool IsClipped(nint raw)
    {
        if (LibRaw.ToImage(raw) != 0)
        {
            return false;
        }

        // The handle starts with a pointer to four samples for each pixel.
        var pixels = LibRaw.Width(raw) * LibRaw.Height(raw);
        var samples = new ReadOnlySpan<ushort>(*(ushort**)raw, 4 * pixels);
        return samples.Count(TensorPrimitives.Max(samples)) >= Math.Max(LeastClipped, ClippedShare * pixels);
    }

    /// <summary>
    /// Sets <c>adjust_maximum_thr</c> to 0. LibRaw 0.20 has no call for that, and the field's offset differs between versions. In all of
    /// them it comes just before <c>no_auto_bright</c>, which is found by giving it a value that nothing else has.
    /// </summary>
    public static void Hold(nint raw)
    {
        const int Marker = 0x5EB1_0B1D;
        LibRaw.SetNoBrightening(raw, Marker);
        var words = new Span<int>((void*)raw, SettingsWithin / sizeof(int));
        if (words.IndexOf([BitConverter.SingleToInt32Bits(DefaultThreshold), Marker]) is >= 0 and var at)
        {
            words[at] = 0;
        }

        LibRaw.SetNoBrightening(raw, 1);
    }
}
