using System.Globalization;
using System.Text;
using System.Text.RegularExpressions;
using System.Xml.Linq;
using Deblur.Imaging.Binary;
using Deblur.Imaging.Formats;
using Deblur.Imaging.Metadata;
using Deblur.Imaging.Tiff;

namespace Deblur.Imaging.Containers;

/// <summary>
/// ImageJ, OME and tifffile say in a TIFF's description where its pixels are and how many, and readers believe them over the file.
/// So a result's description must be true of the result.
/// </summary>
internal static partial class TiffDescription
{
    private const ushort Tag = 270;

    /// <summary>ImageJ can write a whole stack under one directory. This counts the pictures of such a file, and is 1 otherwise.</summary>
    public static int PicturesUnder(TiffDirectory page, ByteSource file)
    {
        var claimed = ImageJCount(Note.Decode(page.Blob(Tag) ?? [])) ?? 1;
        var size = (double)(page.Number(TiffTag.Width) ?? 0) * (page.Number(TiffTag.Height) ?? 0) * page.Samples.Bits / 8;
        return page.Number(TiffTag.Compression) is null or 1 && claimed * size <= file.Length ? Math.Max(1, claimed) : 1;
    }

    /// <param name="annotations">The input's.</param>
    /// <param name="pages">How many the result has.</param>
    /// <param name="keepsShape">Whether the page has the sides and the channels that it had in the input.</param>
    /// <param name="notices">Told where the description has to go.</param>
    public static Annotations Fit(Annotations annotations, int pages, bool keepsShape, ICollection<Notice> notices)
    {
        if (annotations.Exif is not { } exif || exif.Fields.FirstOrDefault(field => field.Tag == Tag) is not { } description)
        {
            return annotations;
        }

        var text = Note.Decode(description.Value);
        var fitted = text switch
        {
            _ when ImageJCount(text) is { } count => count == pages ? text : ImageJShape().Replace(text, ""),
            _ when text.StartsWith("{\"shape\":", StringComparison.Ordinal) => keepsShape ? text : null,
            _ when text.Contains("openmicroscopy.org", StringComparison.Ordinal) => FitOme(description.Value, pages, keepsShape, notices),
            _ => text,
        };
        TiffField[] replacement = fitted is null ? [] : [new(Tag, TiffField.Text, Encoding.UTF8.GetBytes($"{fitted}\0"))];
        return fitted == text
            ? annotations
            : annotations with { Exif = exif with { Fields = [.. exif.Fields.Where(field => field.Tag != Tag), .. replacement] } };
    }

    // With no UUID, a plane is in the file that is open, whatever its name. The planes of a set's other files cannot be part of a result.
    private static string? FitOme(byte[] xml, int pages, bool keepsShape, ICollection<Notice> notices)
    {
        if (SafeXml.Parse(xml)?.Root is not { Name.LocalName: "OME" } root)
        {
            return Note.Decode(xml);
        }

        var files = Named("TiffData").Elements().Where(element => element.Name.LocalName == "UUID").ToList();
        var own = root.Attribute("UUID")?.Value ?? files.FirstOrDefault()?.Value;
        if (!keepsShape || Named("BinaryOnly").Any() || files.Exists(file => file.Value != own) || !Named("TiffData").All(IsWithinResult))
        {
            notices.Add(FileNotices.MetadataLeftOut.With(
                "The OME description is of other files or pages than the result's, so it was left out. The result is a plain TIFF."));
            return null;
        }

        files.Remove();
        root.Attribute("UUID")?.Remove();
        Named("Pixels").Attributes().Where(layout => layout.Name.LocalName is "BigEndian" or "Interleaved").Remove();
        return $"<?xml version=\"1.0\" encoding=\"UTF-8\"?>{root.ToString(SaveOptions.DisableFormatting)}";

        IEnumerable<XElement> Named(string name) => root.Descendants().Where(element => element.Name.LocalName == name);

        bool IsWithinResult(XElement planes) =>
            (long)(Whole(planes.Attribute("IFD")?.Value) ?? 0) + (Whole(planes.Attribute("PlaneCount")?.Value) ?? 1) <= pages;
    }

    private static int? ImageJCount(string text) =>
        text.StartsWith("ImageJ=", StringComparison.Ordinal) ? Whole(ImageJImages().Match(text).Groups[1].Value) : null;

    private static int? Whole(string? text) => int.TryParse(text, CultureInfo.InvariantCulture, out var value) ? value : null;

    [GeneratedRegex(@"\nimages=(\d+)")]
    private static partial Regex ImageJImages();

    [GeneratedRegex(@"\n(images|channels|slices|frames|hyperstack)=.*")]
    private static partial Regex ImageJShape();
}
