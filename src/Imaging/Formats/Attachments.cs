namespace Deblur.Imaging.Formats;

/// <summary>What a file holds besides its picture and its metadata.</summary>
[Flags]
internal enum Attachments
{
    None = 0,

    /// <summary>A second picture that says how much brighter each place is on an HDR display.</summary>
    GainMap = 1,

    /// <summary>The video of a motion photo.</summary>
    Clip = 2,

    /// <summary>Such as a depth map, or a further unit of a FITS file.</summary>
    Other = 4,
}
