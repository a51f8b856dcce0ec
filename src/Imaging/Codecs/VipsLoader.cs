using NetVips;

namespace Deblur.Imaging;

/// <summary>Opens a stream with the one libvips loader for its format. Pixels are read later, in order, as they are asked for.</summary>
internal sealed class VipsLoader(Stream stream, PictureFormat format) : IDisposable
{
    private readonly List<Source> _sources = [];

    /// <param name="failOn">The mildest fault that stops the decoder.</param>
    /// <param name="shrink">A JPEG is decoded this many times smaller: 1, 2, 4 or 8.</param>
    public Image Load(Enums.FailOn failOn, int shrink = 1)
    {
        const Enums.Access InOrder = Enums.Access.Sequential;
        Vips.Start();
        stream.Position = 0;
        var source = new SourceCustom();
        _sources.Add(source);
        source.OnRead += (buffer, length) => stream.Read(buffer, 0, length);
        source.OnSeek += Seek;
        return format switch
        {
            PictureFormat.Jpeg => Image.JpegloadSource(source, shrink, access: InOrder, failOn: failOn),
            PictureFormat.Png => Image.PngloadSource(source, access: InOrder, failOn: failOn),
            PictureFormat.Webp => Image.WebploadSource(source, access: InOrder, failOn: failOn),
            PictureFormat.Tiff => Image.TiffloadSource(source, access: InOrder, failOn: failOn),
            PictureFormat.Gif => Image.GifloadSource(source, access: InOrder, failOn: failOn),
            _ => Image.HeifloadSource(source, access: InOrder, failOn: failOn),
        };
    }

    public void Dispose() => _sources.ForEach(source => source.Dispose());

    // Native code calls this with offsets from the file, and an exception would end the process.
    private long Seek(long offset, SeekOrigin origin)
    {
        var position = offset + origin switch { SeekOrigin.Current => stream.Position, SeekOrigin.End => stream.Length, _ => 0 };
        return position >= 0 && position <= stream.Length ? stream.Position = position : -1;
    }
}
