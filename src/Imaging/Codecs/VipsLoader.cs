using System.Numerics;
using Deblur.Imaging.Containers;
using Deblur.Imaging.Formats;
using Deblur.Imaging.Libvips;
using Deblur.Imaging.Tiff;
using NetVips;

namespace Deblur.Imaging.Codecs;

/// <summary>Opens a stream with the one libvips loader for its format. Pixels are read later, in order, as they are asked for.</summary>
internal sealed class VipsLoader(Stream stream, PictureFormat format, Container container) : IDisposable
{
    private const Enums.Access InOrder = Enums.Access.Sequential;
    private const int MostJpegShrink = 8;

    private readonly List<Source> _sources = [];

    /// <summary>For a JPEG: each square of this side becomes one pixel, its mean. What is left over at the edges is dropped.</summary>
    public int Shrink { get; init; } = 1;

    /// <summary>How far into the file the decoder has read.</summary>
    public long Reached { get; private set; }

    /// <param name="failOn">The mildest fault that stops the decoder.</param>
    public Image Load(Enums.FailOn failOn = Enums.FailOn.Error) => format switch
    {
        PictureFormat.Jpeg => LoadJpeg(failOn),
        PictureFormat.Png => Image.PngloadSource(Open(), access: InOrder, failOn: failOn),
        PictureFormat.Webp => Image.WebploadSource(Open(), access: InOrder, failOn: failOn),
        PictureFormat.Tiff when container.Planes is { } planes => JoinPlanes(planes, failOn),
        PictureFormat.Tiff => Image.TiffloadSource(Open(), access: InOrder, failOn: failOn),
        PictureFormat.Gif => Image.GifloadSource(Open(), access: InOrder, failOn: failOn),
        PictureFormat.Avif => Image.HeifloadSource(Open(), access: InOrder, failOn: failOn),

        // Only its header is read here. libvips's limits would refuse the hundreds of tiles in a phone's largest pictures.
        _ => Image.HeifloadSource(Open(), unlimited: true, access: InOrder, failOn: failOn),
    };

    public void Dispose() => _sources.ForEach(source => source.Dispose());

    // libjpeg shrinks by a power of two for less than it takes to decode. The copy makes it read to the end, so that damage shows.
    private Image LoadJpeg(Enums.FailOn failOn)
    {
        var inDecoder = Math.Min(MostJpegShrink, 1 << BitOperations.TrailingZeroCount(Shrink));
        var image = Image.JpegloadSource(Open(), shrink: inDecoder, access: InOrder, failOn: failOn);
        var rest = Shrink / inDecoder;
        var (width, height) = (image.Width / rest, image.Height / rest);
        return rest == 1 ? image : image
            .Then(large => large.Shrink(rest, rest, ceil: true))
            .Then(small => small.CopyMemory())
            .Then(small => small.Crop(0, 0, width, height));
    }

    private Image JoinPlanes(TiffPlanes planes, Enums.FailOn failOn)
    {
        var joined = planes.Patches
            .Select(patches => Image.TiffloadSource(Open(patches), access: InOrder, failOn: failOn))
            .Aggregate((before, plane) => plane.Then(next => before.Then(first => first.Bandjoin(next))));
        return planes.Photometric == 5 ? joined.Then(inks => inks.Copy(interpretation: Enums.Interpretation.Cmyk)) : joined.Labelled();
    }

    private SourceCustom Open(params Patch[] patches)
    {
        Vips.Start();
        patches = [.. patches, .. container.Directory?.Alone ?? []];
        var source = new SourceCustom();
        _sources.Add(source);
        long position = 0;
        source.OnRead += (buffer, length) =>
        {
            var count = Read(position, buffer.AsSpan(0, length), patches);
            position += count;
            return count;
        };
        source.OnSeek += (offset, origin) =>
        {
            var wanted = offset + origin switch { SeekOrigin.Current => position, SeekOrigin.End => stream.Length, _ => 0 };
            return wanted >= 0 && wanted <= stream.Length ? position = wanted : -1;
        };
        return source;
    }

    private int Read(long position, Span<byte> buffer, Patch[] patches)
    {
        int count;
        lock (_sources)
        {
            stream.Position = position;
            count = stream.Read(buffer);
            Reached = Math.Max(Reached, position + count);
        }

        foreach (var patch in patches)
        {
            var (from, to) = (Math.Max(position, patch.At), Math.Min(position + count, patch.At + patch.Bytes.Length));
            if (from < to)
            {
                patch.Bytes.AsSpan((int)(from - patch.At), (int)(to - from)).CopyTo(buffer[(int)(from - position)..]);
            }
        }

        return count;
    }
}
