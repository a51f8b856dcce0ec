using System.Xml;
using System.Xml.Linq;
using Deblur.Imaging.Binary;

namespace Deblur.Imaging.Metadata;

internal static class SafeXml
{
    private const int Deepest = 64;

    /// <summary>
    /// Null for what is malformed or too large. The reader refuses DTDs, and so entities. The depth is checked first, because a tree is
    /// copied by recursion.
    /// </summary>
    public static XDocument? Parse(byte[] xml)
    {
        try
        {
            var text = xml.Length <= ReadLimits.LongestMetadata ? Note.Decode(xml).Trim('\uFEFF', ' ', '\n', '\r', '\0') : "";
            using XmlReader probe = Open(text), reader = Open(text);
            while (probe.Read() && probe.Depth <= Deepest)
            {
            }

            return probe.EOF ? XDocument.Load(reader) : null;
        }
        catch (XmlException)
        {
            return null;
        }

        static XmlReader Open(string text) =>
            XmlReader.Create(new StringReader(text), new XmlReaderSettings { IgnoreWhitespace = true, IgnoreComments = true });
    }
}
