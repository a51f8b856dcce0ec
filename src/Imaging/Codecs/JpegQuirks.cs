using NetVips;

namespace Deblur.Imaging;

/// <summary>
/// libjpeg only warns of damage, and fills the rest of the picture with grey, so its warnings must be errors.
/// But it also warns of harmless things that real cameras write.
/// </summary>
internal static class JpegQuirks
{
    private const string StrayBytes = "extraneous bytes before marker 0x";

    private static readonly string[] Harmless =
    [
        "Invalid SOS parameters for sequential JPEG", "unknown JFIF revision", "Unknown Adobe color transform",

        // Between the segments of the header. Before a restart or the end, they show that a scan lost its place.
        StrayBytes + "c", StrayBytes + "e", StrayBytes + "fe", StrayBytes + "da", StrayBytes + "db", StrayBytes + "dd",
    ];

    public static T Tolerate<T>(ByteSource file, Func<Enums.FailOn, T> decode)
    {
        try
        {
            return decode(Enums.FailOn.Warning);
        }
        catch (VipsException fault)
            when (Harmless.Any(fault.Message.Contains) || (fault.Message.Contains(StrayBytes + "d9") && JpegContainer.IsPadded(file)))
        {
            return decode(Enums.FailOn.Error);
        }
    }
}
