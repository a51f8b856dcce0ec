using System.Text;
using System.Xml;
using System.Xml.Linq;

namespace Deblur.Imaging.Metadata;

/// <summary>Edits packets of XMP (ISO 16684-1). Each step gives null for one that cannot be read.</summary>
internal static class Xmp
{
    private static readonly XNamespace Rdf = "http://www.w3.org/1999/02/22-rdf-syntax-ns#", Dublin = "http://purl.org/dc/elements/1.1/";
    private static readonly XNamespace Photoshop = "http://ns.adobe.com/photoshop/1.0/", ExifSpace = "http://ns.adobe.com/exif/1.0/";

    // What describes the stored pixels, or parts of the file that a result lacks: gain maps, depth maps, videos, a RAW's settings.
    private static readonly string[] StaleNames = ["Orientation", "Thumbnails", "HasExtendedXMP"];
    private static readonly string[] StaleSpaces =
    [
        "/hdr-gain-map/", "/HDRGainMap/", "/camera-raw-settings/", "/photos/1.0/container/", "/photos/1.0/camera/", "/photos/1.0/image/",
        "/photos/1.0/depthmap/", "/photos/1.0/audio/", "/photos/dd/",
    ];

    private static readonly Dictionary<string, (XName Name, string? List)> Properties = new(StringComparer.OrdinalIgnoreCase)
    {
        [Note.Title] = (Dublin + "title", "Alt"),
        [Note.Author] = (Dublin + "creator", "Seq"),
        [Note.Description] = (Dublin + "description", "Alt"),
        [Note.Copyright] = (Dublin + "rights", "Alt"),
        [Note.Keywords] = (Dublin + "subject", "Bag"),
        [Note.Comment] = (ExifSpace + "UserComment", "Alt"),
        ["Headline"] = (Photoshop + "Headline", null),
        ["Credit"] = (Photoshop + "Credit", null),
        ["Source"] = (Photoshop + "Source", null),
        ["City"] = (Photoshop + "City", null),
        ["State"] = (Photoshop + "State", null),
        ["Country"] = (Photoshop + "Country", null),
    };

    private static byte[] Empty => Encoding.UTF8.GetBytes($"<x:xmpmeta xmlns:x='adobe:ns:meta/'><rdf:RDF xmlns:rdf='{Rdf}'/></x:xmpmeta>");

    /// <summary>Without what is stale, and without the properties, at any depth, whose local names are unwanted.</summary>
    public static byte[]? Without(byte[] packet, Func<string, bool> unwanted) => Edit(packet, graph =>
    {
        graph.Descendants().Where(element => Goes(element.Name)).Remove();
        graph.Descendants().Attributes()
            .Where(attribute => attribute.IsNamespaceDeclaration ? IsStale(attribute.Value) : Goes(attribute.Name))
            .Remove();

        bool Goes(XName name) => IsStale(name.NamespaceName) || StaleNames.Contains(name.LocalName) || unwanted(name.LocalName);
    });

    /// <summary>With those of the notes that XMP has a property for, where the packet does not have it already.</summary>
    public static byte[]? With(byte[]? packet, IReadOnlyList<Note> notes)
    {
        var known = notes.Where(note => Properties.ContainsKey(note.Keyword)).ToLookup(note => Properties[note.Keyword], note => note.Text);
        return known.Count == 0 ? packet : Edit(packet ?? Empty, graph =>
        {
            var present = graph.Elements().Elements().Select(element => element.Name)
                .Concat(graph.Elements().Attributes().Select(attribute => attribute.Name))
                .ToHashSet();
            graph.Add(new XElement(
                Rdf + "Description",
                new XAttribute(Rdf + "about", graph.Elements().Attributes(Rdf + "about").FirstOrDefault()?.Value ?? ""),
                new XAttribute(XNamespace.Xmlns + "dc", Dublin),
                new XAttribute(XNamespace.Xmlns + "photoshop", Photoshop),
                new XAttribute(XNamespace.Xmlns + "exif", ExifSpace),
                known.Where(texts => !present.Contains(texts.Key.Name)).Select(texts => Property(texts.Key.Name, texts.Key.List, texts))));
        });
    }

    /// <summary>With only the wanted properties. A packet that has no others comes back byte for byte.</summary>
    public static byte[]? Only(byte[] packet, Func<XName, bool> wanted)
    {
        var isChanged = false;
        var edited = Edit(packet, graph =>
        {
            var elements = graph.Elements().Elements().Where(element => !wanted(element.Name)).ToList();
            var attributes = graph.Elements().Attributes()
                .Where(attribute => !attribute.IsNamespaceDeclaration && attribute.Name.Namespace != Rdf && !wanted(attribute.Name))
                .ToList();
            isChanged = elements.Count + attributes.Count > 0;
            elements.Remove();
            attributes.Remove();
        });
        return edited is null || isChanged ? edited : packet;
    }

    /// <summary>With the properties of more packets.</summary>
    public static byte[]? Merge(byte[]? first, params byte[]?[] packets) =>
        Edit(first ?? Empty, graph => graph.Add(packets.OfType<byte[]>().Select(packet => Parse(packet)?.Elements())));

    /// <summary>A JPEG's packet, with what did not fit in it.</summary>
    public static byte[]? Join(byte[]? packet, byte[] extension) =>
        packet is not null && extension.Length > 0 && Parse(extension) is { } more
            ? Edit(packet, graph => graph.Add(more.Elements())) ?? packet
            : packet;

    /// <summary>Without its longest properties, so that it has at most so many bytes.</summary>
    public static byte[]? Shrink(byte[] packet, int most) => Edit(packet, graph =>
    {
        var properties = graph.Elements().Elements()
            .Concat<XObject>(graph.Elements().Attributes().Where(one => !one.IsNamespaceDeclaration));
        var room = most / 2;
        var measured = properties.Select(one => (Property: one, Length: Encoding.UTF8.GetByteCount($"{one}")));
        foreach (var (property, length) in measured.OrderBy(one => one.Length))
        {
            if ((room -= length) < 0)
            {
                (property as XElement)?.Remove();
                (property as XAttribute)?.Remove();
            }
        }
    }) is { } shrunk && shrunk.Length <= most ? shrunk : null;

    private static bool IsStale(string space) => Array.Exists(StaleSpaces, space.Contains);

    private static XElement Property(XName name, string? list, IEnumerable<string> texts)
    {
        texts = texts.Select(text => string.Concat(text.Where(letter => XmlConvert.IsXmlChar(letter) || char.IsSurrogate(letter))));
        return new XElement(name, list switch
        {
            null => string.Join('\n', texts),
            "Alt" => new XElement(
                Rdf + list, new XElement(Rdf + "li", new XAttribute(XNamespace.Xml + "lang", "x-default"), string.Join('\n', texts))),
            _ => new XElement(Rdf + list, texts.Select(text => new XElement(Rdf + "li", text))),
        });
    }

    /// <summary>Lets <paramref name="change"/> work on the packet's rdf:RDF element.</summary>
    public static byte[]? Edit(byte[] packet, Action<XElement> change)
    {
        if (Parse(packet) is not { } graph)
        {
            return null;
        }

        change(graph);
        var xml = graph.Document!.Root!.ToString(SaveOptions.DisableFormatting);
        return Encoding.UTF8.GetBytes($"<?xpacket begin=\"\uFEFF\" id=\"W5M0MpCehiHzreSzNTczkc9d\"?>{xml}<?xpacket end=\"w\"?>");
    }

    private static XElement? Parse(byte[] packet) => SafeXml.Parse(packet)?.Descendants(Rdf + "RDF").FirstOrDefault();
}
