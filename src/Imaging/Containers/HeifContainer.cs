using Deblur.Imaging.Binary;
using Deblur.Imaging.Metadata;

namespace Deblur.Imaging.Containers;

/// <summary>The boxes that describe the primary picture of an AVIF or a HEIC (ISO/IEC 23008-12).</summary>
internal static class HeifContainer
{
    private const int VersionAndFlags = 4;
    private const int LargestDescription = 8 << 20;

    public static Container Read(ByteSource file)
    {
        var meta = Child(file, Box.Around(file), "meta");
        meta = meta.End - meta.At <= LargestDescription ? meta with { At = meta.At + VersionAndFlags } : throw new EndOfStreamException();
        var properties = Child(file, meta, "iprp");
        var all = Child(file, properties, "ipco").Children(file).ToList();
        var primary = Child(file, meta, "pitm");
        var id = file.Number(primary.At + VersionAndFlags, file[primary.At] == 0 ? 2 : 4);
        var own = PropertyIndexes(file, Child(file, properties, "ipma"), id)
            .Select(index => all.ElementAtOrDefault(index - 1))
            .ToList();

        // A tile or an alpha plane can declare more than the picture does.
        var container = all
            .Where(box => box.Name == "ispe")
            .Select(box => new Container(file.Number(box.At + 4, 4), file.Number(box.At + 8, 4)))
            .MaxBy(size => (double)size.Width * size.Height) ?? throw new EndOfStreamException();

        // The decoders turn the picture themselves.
        container = container with { Orientation = 1 };
        var codes = own.Find(box => box.Name == "colr" && file.Text(box.At, 4) == "nclx");
        return codes.Name is null ? container : container with
        {
            Colours = ColourSpace.FromCodes((int)file.Number(codes.At + 4, 2), (int)file.Number(codes.At + 6, 2)),

            // Encoders keep RGB, with no matrix, only to be lossless.
            IsLossless = file.Number(codes.At + 8, 2) == 0,
        };
    }

    private static IEnumerable<int> PropertyIndexes(ByteSource file, Box associations, long item)
    {
        var (idSize, indexSize) = (file[associations.At] == 0 ? 2 : 4, 1 + (file[associations.At + 3] & 1));
        var at = associations.At + VersionAndFlags + 4;
        for (var step = 0; step < ReadLimits.MostParts && at < associations.End; step++)
        {
            var (first, count) = (at + idSize + 1, file[at + idSize]);
            if (file.Number(at, idSize) == item)
            {
                // The top bit says whether a property is essential.
                var mask = (1 << (8 * indexSize - 1)) - 1;
                return Enumerable.Range(0, count).Select(i => (int)file.Number(first + i * indexSize, indexSize) & mask);
            }

            at = first + count * indexSize;
        }

        return [];
    }

    private static Box Child(ByteSource file, Box parent, string name) =>
        parent.Children(file).FirstOrDefault(box => box.Name == name) is { Name: not null } child
            ? child
            : throw new EndOfStreamException();
}
