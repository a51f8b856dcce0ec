namespace Deblur.Imaging;

/// <summary>The boxes that describe the primary picture of an AVIF or a HEIC (ISO/IEC 23008-12).</summary>
internal static class HeifContainer
{
    private const int VersionAndFlags = 4;
    private const int LargestDescription = 8 << 20;

    private readonly record struct Box(string Name, long At, long End);

    public static Container Read(ByteSource file)
    {
        var meta = Child(file, new Box("", 0, file.Length), "meta");
        meta = meta.End - meta.At <= LargestDescription ? meta with { At = meta.At + VersionAndFlags } : throw new EndOfStreamException();
        var properties = Child(file, meta, "iprp");
        var all = Children(file, Child(file, properties, "ipco")).ToList();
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
        for (var step = 0; step < Container.MostParts && at < associations.End; step++)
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
        Children(file, parent).FirstOrDefault(box => box.Name == name) is { Name: not null } child
            ? child
            : throw new EndOfStreamException();

    private static IEnumerable<Box> Children(ByteSource file, Box parent)
    {
        var at = parent.At;
        for (var step = 0; step < Container.MostParts && at + 8 <= parent.End; step++)
        {
            var (size, header) = file.Number(at, 4) switch
            {
                0 => (parent.End - at, 8),
                1 => (file.Number(at + 8, 8), 16),
                var plain => (plain, 8),
            };
            if (size < header || size > parent.End - at)
            {
                yield break;
            }

            yield return new Box(file.Text(at + 4, 4), at + header, at + size);
            at += size;
        }
    }
}
