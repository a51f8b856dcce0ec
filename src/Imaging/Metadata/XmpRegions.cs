using System.Globalization;
using System.Xml.Linq;
using Deblur.Imaging.Libvips;

namespace Deblur.Imaging.Metadata;

/// <summary>
/// XMP marks faces and other regions on the picture as it is stored. This turns them with the pixels, in the three vocabularies that
/// programs use: the Metadata Working Group's, Microsoft's and IPTC's.
/// </summary>
/// <param name="orientation">How the pixels were turned, by EXIF's numbers.</param>
/// <param name="uprightWidth">In pixels, after turning.</param>
/// <param name="uprightHeight">In pixels, after turning.</param>
internal sealed class XmpRegions(int orientation, int uprightWidth, int uprightHeight)
{
    // No place on a picture is further out, and decimals of this size cannot overflow.
    private const decimal FurthestPlace = 1e9m;

    private static readonly XNamespace Area = "http://ns.adobe.com/xmp/sType/Area#", Size = "http://ns.adobe.com/xap/1.0/sType/Dimensions#";
    private static readonly XNamespace Iptc = "http://iptc.org/std/Iptc4xmpExt/2008-02-29/";
    private static readonly XNamespace ExifSpace = "http://ns.adobe.com/exif/1.0/", TiffSpace = "http://ns.adobe.com/tiff/1.0/";
    private static readonly XName Rectangle = XName.Get("Rectangle", "http://ns.microsoft.com/photo/1.2/t/Region#");

    private readonly bool _swaps = Orientations.SwapsSides(orientation);

    public byte[]? Turn(byte[] packet) => Xmp.Edit(packet, graph =>
    {
        foreach (var owner in graph.Descendants().ToList())
        {
            TurnArea(owner);
            TurnRectangle(owner);
            TurnBoundary(owner);
            SwapSides(owner, ExifSpace + "PixelXDimension", ExifSpace + "PixelYDimension");
            SwapSides(owner, TiffSpace + "ImageWidth", TiffSpace + "ImageLength");
            if (owner.AncestorsAndSelf().Any(element => element.Name.LocalName == "AppliedToDimensions"))
            {
                SwapSides(owner, Size + "w", Size + "h");
            }
        }
    });

    // A property is either an attribute or a child.
    private static string? Get(XElement owner, XName name) => owner.Attribute(name)?.Value ?? owner.Element(name)?.Value;

    private static void Set(XElement owner, XName name, string value)
    {
        owner.Attribute(name)?.SetValue(value);
        owner.Element(name)?.SetValue(value);
    }

    private static void Set(XElement owner, XName name, decimal value) => Set(owner, name, Text(value));

    private static string Text(decimal value) => value.ToString("0.##########", CultureInfo.InvariantCulture);

    private static decimal? Number(string? text) =>
        decimal.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out var value) && Math.Abs(value) < FurthestPlace
            ? value
            : null;

    // Its x and y are its centre.
    private void TurnArea(XElement owner)
    {
        if (Number(Get(owner, Area + "x")) is { } x && Number(Get(owner, Area + "y")) is { } y)
        {
            (x, y) = Turn(x, y, 0, 0, inPixels: Get(owner, Area + "unit") == "pixel");
            Set(owner, Area + "x", x);
            Set(owner, Area + "y", y);
            SwapSides(owner, Area + "w", Area + "h");
        }
    }

    private void TurnRectangle(XElement owner)
    {
        if (Get(owner, Rectangle)?.Split(',').Select(Number).ToArray() is [{ } x, { } y, { } width, { } height])
        {
            (x, y) = Turn(x, y, width, height, inPixels: false);
            decimal[] turned = _swaps ? [x, y, height, width] : [x, y, width, height];
            Set(owner, Rectangle, string.Join(", ", turned.Select(Text)));
        }
    }

    // A rectangle's corner, a circle's centre, or a polygon's vertex, whose unit is that of the boundary around it.
    private void TurnBoundary(XElement owner)
    {
        if (Number(Get(owner, Iptc + "rbX")) is not { } x || Number(Get(owner, Iptc + "rbY")) is not { } y)
        {
            return;
        }

        var inPixels = owner.AncestorsAndSelf().Any(element => Get(element, Iptc + "rbUnit") == "pixel");
        (x, y) = Turn(x, y, Number(Get(owner, Iptc + "rbW")) ?? 0, Number(Get(owner, Iptc + "rbH")) ?? 0, inPixels);
        Set(owner, Iptc + "rbX", x);
        Set(owner, Iptc + "rbY", y);
        SwapSides(owner, Iptc + "rbW", Iptc + "rbH");

        // A radius is a share of the picture's width.
        if (_swaps && !inPixels && Number(Get(owner, Iptc + "rbRx")) is { } radius)
        {
            Set(owner, Iptc + "rbRx", radius * uprightHeight / uprightWidth);
        }
    }

    /// <summary>The top left corner, in the upright picture, of a stored rectangle.</summary>
    private (decimal X, decimal Y) Turn(decimal x, decimal y, decimal width, decimal height, bool inPixels)
    {
        (x, y, width, height) = _swaps ? (y, x, height, width) : (x, y, width, height);
        var (right, bottom) = inPixels ? (uprightWidth, uprightHeight) : (1, 1);
        return (orientation is 2 or 3 or 6 or 7 ? right - x - width : x, orientation is 3 or 4 or 7 or 8 ? bottom - y - height : y);
    }

    private void SwapSides(XElement owner, XName across, XName down)
    {
        if (_swaps && Get(owner, across) is { } width && Get(owner, down) is { } height)
        {
            Set(owner, across, height);
            Set(owner, down, width);
        }
    }
}
