namespace Deblur.Imaging.Binary;

/// <summary>A box of an ISO media file, as AVIF, HEIC and JPEG XL have them, and where its content starts and ends.</summary>
internal readonly record struct Box(string Name, long At, long End)
{
    public static Box Around(ByteSource file) => new("", 0, file.Length);

    public IEnumerable<Box> Children(ByteSource file)
    {
        var at = At;
        for (var step = 0; step < ReadLimits.MostParts && at + 8 <= End; step++)
        {
            var (size, header) = file.Number(at, 4) switch
            {
                0 => (End - at, 8),
                1 => (file.Number(at + 8, 8), 16),
                var plain => (plain, 8),
            };
            if (size < header || size > End - at)
            {
                yield break;
            }

            yield return new Box(file.Text(at + 4, 4), at + header, at + size);
            at += size;
        }
    }
}
