using Deblur.Imaging.Binary;
using Deblur.Imaging.Formats;
using Deblur.Imaging.Metadata;

namespace Deblur.Imaging.Containers;

/// <summary>The boxes that describe the primary picture of an AVIF or a HEIC (ISO/IEC 23008-12).</summary>
internal static class HeifContainer
{
    private const int VersionAndFlags = 4;
    private const int LargestDescription = 8 << 20, LongestName = 256;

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
        container = container with { Orientation = 1, TurnedByDecoder = Turning(file, own), Attachments = Attached(file, all) };
        var codes = own.Find(box => box.Name == "colr" && file.Text(box.At, 4) == "nclx");
        return codes.Name is null ? container : container with
        {
            Colours = ColourSpace.FromCodes((int)file.Number(codes.At + 4, 2), (int)file.Number(codes.At + 6, 2)),

            // Encoders keep RGB, with no matrix, only to be lossless.
            IsLossless = file.Number(codes.At + 8, 2) == 0,
        };
    }

    // A quarter turn is anticlockwise, and a mirror comes after it. Each row is for 0 to 3 quarter turns, in EXIF's numbers.
    private static int Turning(ByteSource file, List<Box> properties)
    {
        int[] plain = [1, 8, 3, 6], upsideDown = [4, 5, 2, 7], leftToRight = [2, 7, 4, 5];
        var turns = (Value("imir") & 1) switch { null => plain, 0 => upsideDown, _ => leftToRight };
        return turns[(Value("irot") ?? 0) & 3];

        int? Value(string name) => properties.Find(box => box.Name == name) is { Name: not null } found ? file[found.At] : null;
    }

    // ISO's gain map is announced by a brand. Apple's, and depth maps and mattes, are auxiliary pictures, as alpha is.
    private static Attachments Attached(ByteSource file, List<Box> properties)
    {
        var top = Box.Around(file).Children(file).ToList();
        return properties.Where(box => box.Name == "auxC").Concat(top).Aggregate(Attachments.None, (found, box) => found | box.Name switch
        {
            "mpvd" => Attachments.Clip,
            "ftyp" when Says(box, "tmap") => Attachments.GainMap,
            "auxC" when Says(box, "hdrgainmap") => Attachments.GainMap,
            "auxC" when !Says(box, "alpha") && !Says(box, "auxid:1") => Attachments.Other,
            _ => Attachments.None,
        });

        bool Says(Box box, string words) =>
            file.Text(box.At, (int)Math.Min(box.End - box.At, LongestName)).Contains(words, StringComparison.Ordinal);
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
