using NetVips;

namespace Deblur.Imaging.Libvips;

/// <summary>Sets libvips up, once for the process, and makes its images easy to release.</summary>
internal static class Vips
{
    public const string ExifField = "exif-data", XmpField = "xmp-data";

    private static readonly Lazy<bool> Started = new(Configure);

    public static void Start() => _ = Started.Value;

    /// <summary>
    /// Applies a step and lets go of <paramref name="image"/>, which lives on as long as the step's result does.
    /// Left to the finaliser, a chain of images would hold native memory that the collector cannot see.
    /// </summary>
    public static T Then<T>(this Image image, Func<Image, T> step)
    {
        using (image)
        {
            return step(image);
        }
    }

    /// <summary>Like <see cref="Then"/>, for a step that computes the pixels and so can be cancelled.</summary>
    public static T Compute<T>(this Image image, Func<Image, T> step, CancellationToken cancellation)
    {
        using (image)
        {
            try
            {
                cancellation.ThrowIfCancellationRequested();
                using var stop = cancellation.Register(() => image.SetKill(true));
                return step(image);
            }
            catch (VipsException) when (cancellation.IsCancellationRequested)
            {
                throw new OperationCanceledException(cancellation);
            }
        }
    }

    /// <summary>Lends a picture's samples, uncopied, to <paramref name="use"/>, which must finish with them and dispose of them.</summary>
    public static unsafe T AsImage<T>(this Picture picture, Func<Image, T> use)
    {
        Start();
        using var pinned = picture.Samples.Pin();
        var size = (ulong)picture.Samples.Length * sizeof(ushort);
        return use(Image
            .NewFromMemory((nint)pinned.Pointer, size, picture.Width, picture.Height, picture.Channels, Enums.BandFormat.Ushort)
            .Labelled());
    }

    /// <summary>A failure's words are not given, because libvips keeps one message for all threads, and it may be another job's.</summary>
    public static bool Succeeds<T>(Func<T> step, out T result)
    {
        try
        {
            result = step();
            return true;
        }
        catch (VipsException)
        {
            result = default!;
            return false;
        }
    }

    /// <summary>Computes the pixels straight into an array of their type.</summary>
    public static unsafe T[] WriteInto<T>(this Image image, T[] samples)
        where T : unmanaged
    {
        fixed (T* start = samples)
        {
            var size = (ulong)samples.Length * (ulong)sizeof(T);
            using var target = Image.NewFromMemory((nint)start, size, image.Width, image.Height, image.Bands, image.Format);
            image.Write(target);
        }

        return samples;
    }

    public static Image WithBlob(this Image image, string name, byte[]? blob) => image.Then(plain => plain.Mutate(tagged =>
    {
        tagged.Remove(name);
        if (blob is not null)
        {
            tagged.Set(GValue.BlobType, name, blob);
        }
    }));

    public static byte[]? Blob(this Image image, string name) => image.Contains(name) ? (byte[])image.Get(name) : null;

    public static int Integer(this Image image, string name, int otherwise) => image.Contains(name) ? (int)image.Get(name) : otherwise;

    private static bool Configure()
    {
        // A codec works through its file in order, so more threads would gain little and would break the job's budget of cores.
        NetVips.NetVips.Concurrency = 1;
        Cache.Max = 0;
        Operation.Block("VipsForeignLoad", true);
        foreach (var loader in new[] { "Jpeg", "Png", "Webp", "Tiff", "Heif", "Nsgif" })
        {
            Operation.Block($"VipsForeignLoad{loader}", false);
        }

        // What matters arrives as an exception. The rest would put a user's bytes on standard error.
        Log.SetLogHandler("VIPS", Enums.LogLevelFlags.Warning, (_, _, _) => { });
        return true;
    }
}
