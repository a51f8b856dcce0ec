using NetVips;

namespace Deblur.Imaging;

/// <summary>
/// The JPEG and TIFF decoders only warn of much damage, and fill the gap with grey, so their warnings must be errors.
/// But they also warn of harmless things that real cameras and scanners write. Such a file is decoded again, less strictly.
/// </summary>
internal static class Quirks
{
    private const string StrayBytes = "extraneous bytes before marker 0x";

    private static readonly string[] HarmlessInJpeg =
    [
        "Invalid SOS parameters for sequential JPEG", "unknown JFIF revision", "Unknown Adobe color transform",

        // Between the segments of the header. Before a restart or the end, they show that a scan lost its place.
        StrayBytes + "c", StrayBytes + "e", StrayBytes + "fe", StrayBytes + "da", StrayBytes + "db", StrayBytes + "dd",
    ];

    public static T Tolerate<T>(Func<Enums.FailOn, T> decode, Func<string, bool> isHarmless)
    {
        try
        {
            return decode(Enums.FailOn.Warning);
        }
        catch (VipsException fault) when (isHarmless(fault.Message))
        {
            return decode(Enums.FailOn.Error);
        }
    }

    public static bool OfJpeg(string complaint) => HarmlessInJpeg.Any(complaint.Contains);

    /// <summary>A warning about the directory, such as tags out of order, stops the very first pixel, and no decoder signs it.</summary>
    public static bool OfTiff(VipsLoader loader)
    {
        try
        {
            loader.Load(Enums.FailOn.Warning).Then(image => image.Crop(0, 0, 1, 1)).Then(pixel => pixel.Avg());
            return false;
        }
        catch (VipsException fault)
        {
            return !fault.Message.Contains("tiff2vips") && !fault.Message.Contains("VipsJpeg");
        }
    }
}
