using System.Text.RegularExpressions;
using Deblur.Imaging.Fits;
using Deblur.Imaging.Formats;
using Deblur.Imaging.Libvips;
using Deblur.Imaging.Tiff;

namespace Deblur.Imaging.Metadata;

/// <summary>What a file says about its picture, in a form that belongs to no one format. None of it is needed to show the pixels.</summary>
internal sealed partial record Annotations
{
    public Exif? Exif { get; init; }

    /// <summary>A packet of XML.</summary>
    public byte[]? Xmp { get; init; }

    /// <summary>Datasets of IPTC's older, binary form.</summary>
    public byte[]? Iptc { get; init; }

    public IReadOnlyList<Note> Notes { get; init; } = [];

    public Resolution? Resolution { get; init; }

    /// <summary>ImageJ's own fields, which only a TIFF can hold: the lengths of its blocks, and their bytes.</summary>
    public (long[] Lengths, byte[] Blocks)? ImageJ { get; init; }

    /// <summary>Only a FITS result can hold it.</summary>
    public FitsHeader? Fits { get; init; }

    /// <summary>Null where it would be empty.</summary>
    public Exif? ExifWithResolution =>
        new Exif([.. Exif?.Fields ?? [], .. Resolution?.ToFields() ?? []]) is { Fields.Count: > 0 } all ? all : null;

    /// <summary>What a result inherits. Whatever the rule, it loses what would no longer be true, such as a thumbnail.</summary>
    public Annotations Under(MetadataRule rule, ICollection<Notice> notices)
    {
        if (rule == MetadataRule.None)
        {
            return new Annotations { Fits = Fits?.Bare() };
        }

        var located = rule == MetadataRule.All;
        var xmp = Xmp is null ? null : Metadata.Xmp.Without(Xmp, name => !located && NamesPlace().IsMatch(name));
        if (Xmp is not null && xmp is null)
        {
            notices.Add(FileNotices.MetadataLeftOut.With("The picture's XMP is damaged or too large, and was left out."));
        }

        return located ? this with { Xmp = xmp } : this with
        {
            Exif = Exif?.WithoutLocation(),
            Xmp = xmp,
            Fits = Fits?.WithoutLocation(),
            Iptc = Iptc is null ? null : Metadata.Iptc.WithoutLocation(Iptc),
            Notes = [.. Notes.Where(note => !NamesPlace().IsMatch(note.Keyword))],
        };
    }

    /// <summary>For pixels that were turned upright, by EXIF's number, and now have this size.</summary>
    public Annotations Turned(int orientation, int width, int height) => orientation == 1 ? this : this with
    {
        Resolution = Resolution is { } stored && Orientations.SwapsSides(orientation)
            ? stored with { X = stored.Y, Y = stored.X }
            : Resolution,
        Xmp = Xmp is null ? null : new XmpRegions(orientation, width, height).Turn(Xmp),
    };

    /// <summary>For pixels that stay turned. They would look wrong without this field, so it is added whatever the rule.</summary>
    public Annotations WithOrientation(int orientation) =>
        this with { Exif = new Exif([.. Exif?.Fields ?? [], TiffField.Shorts(Exif.OrientationTag, orientation)]) };

    /// <summary>For a format with no place for notes.</summary>
    public Annotations WithNotesInXmp(bool commentsToo = false) => this with
    {
        Xmp = Metadata.Xmp.With(Xmp, [.. Notes.Where(note => commentsToo || note.Keyword != Note.Comment)]),
    };

    /// <summary>For a format in which few programs, or none, look for IPTC.</summary>
    public Annotations WithIptcInXmp() => Iptc is null ? this : this with { Xmp = Metadata.Xmp.With(Xmp, Metadata.Iptc.ToNotes(Iptc)) };

    // Drones and phones have vocabularies of their own, so a place is told by a field's name and not by a list of namespaces.
    [GeneratedRegex(
        "(?i:gps|latitude|longt?itude|altitude|location|coordinates|^geo(?!metr))|L(at|on|ng)$"
        + "|^(?i:lat|lon|lng|City|State|ProvinceState|Country(Code|Name)?|WorldRegion|coverage)$")]
    private static partial Regex NamesPlace();
}
