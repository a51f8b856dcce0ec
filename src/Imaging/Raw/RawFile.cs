using System.Globalization;
using System.IO.MemoryMappedFiles;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Text;
using Deblur.Imaging.Binary;
using Deblur.Imaging.Containers;
using Deblur.Imaging.Formats;
using Deblur.Imaging.Libvips;
using Deblur.Imaging.Metadata;
using Deblur.Imaging.Tiff;
using NetVips;

namespace Deblur.Imaging.Raw;

/// <summary>A camera's RAW file, open in LibRaw. It is developed from the sensor's data, never from its preview.</summary>
internal sealed unsafe class RawFile : IDisposable
{
    private const float SrgbPower = 1 / 2.4f, SrgbToeSlope = 12.92f;

    private readonly Stack<Action> _releases = [];
    private readonly nint _raw;

    private RawFile(Stream stream)
    {
        LibRaw.UseOneThread();
        try
        {
            var bytes = Lend(stream);
            _raw = LibRaw.Init(0);
            _releases.Push(() => LibRaw.Close(_raw));
            Check(LibRaw.OpenBuffer(_raw, bytes, (nuint)stream.Length));
        }
        catch
        {
            Dispose();
            throw;
        }
    }

    public static Container Describe(Stream stream, long maxPixels)
    {
        using var file = new RawFile(stream);
        Refusals.CheckPixels(LibRaw.SensorWidth(file._raw), LibRaw.SensorHeight(file._raw), maxPixels);
        Check(LibRaw.AdjustSizes(file._raw));
        var bytes = new ByteSource(stream);
        var first = bytes.Text(0, 2) is "II" or "MM" ? TiffDirectory.TryRead(bytes) : null;
        return new Container(LibRaw.Width(file._raw), LibRaw.Height(file._raw))
        {
            IsLossless = true,
            IsDeep = true,
            Orientation = 1,
            Directory = first,
            TurnedByDecoder = first is null ? null : Exif.From(first).Orientation,
            Notices = [.. file.Shortcomings(first)],
            Exif = first is not null && Exif.From(first) is { Fields.Count: > 0 } own ? own.WithoutColourSpace() : file.CaptureFacts(),
        };
    }

    /// <summary>Upright 16-bit sRGB, in the camera's white balance. Nothing is brightened, so white is where the sensor clipped.</summary>
    public static Image Develop(Stream stream, Container container, CancellationToken cancellation)
    {
        using var file = new RawFile(stream);
        var raw = file._raw;
        LibRaw.SetBits(raw, 16);
        LibRaw.SetGamma(raw, 0, SrgbPower);
        LibRaw.SetGamma(raw, 1, SrgbToeSlope);
        LibRaw.SetNoBrightening(raw, 1);
        for (var colour = 0; colour < 4 && LibRaw.CameraGain(raw, 0) > 0 && LibRaw.CameraGain(raw, 2) > 0; colour++)
        {
            LibRaw.SetGain(raw, colour, LibRaw.CameraGain(raw, colour));
        }

        int damaged = 0, stopped = 0;
        var stop = (nint)(&stopped);
        using var registration = cancellation.Register(() => Volatile.Write(ref *(int*)stop, 1));
        LibRaw.OnDamage(raw, &Raise, &damaged);
        LibRaw.OnProgress(raw, &IsRaised, &stopped);
        var code = LibRaw.Unpack(raw) is not 0 and var failure ? failure : damaged == 0 ? file.Process(container) : int.MinValue;
        cancellation.ThrowIfCancellationRequested();
        Check(code);

        var image = LibRaw.MakeImage(raw, out code);
        file._releases.Push(() => LibRaw.Free(image));
        Check(image is null && code == 0 ? LibRaw.OutOfMemory : code);
        Vips.Start();
        return Image
            .NewFromMemoryCopy((nint)(image + 1), image->Length, image->Width, image->Height, image->Colours, Enums.BandFormat.Ushort)
            .Labelled();
    }

    public void Dispose()
    {
        while (_releases.TryPop(out var release))
        {
            release();
        }
    }

    [UnmanagedCallersOnly(CallConvs = [typeof(CallConvCdecl)])]
    private static void Raise(int* flag) => *flag = 1;

    [UnmanagedCallersOnly(CallConvs = [typeof(CallConvCdecl)])]
    private static int IsRaised(int* flag) => Volatile.Read(ref *flag);

    private static void Check(int code) => _ = code switch
    {
        0 => code,
        LibRaw.Unsupported or LibRaw.NotImplemented => throw new DeblurException(
            ErrorCodes.UnsupportedFormat,
            "The file is camera RAW that the installed LibRaw does not know, or it is damaged. Convert it to DNG, or to a 16-bit TIFF."),
        LibRaw.TooBig => throw new DeblurException(ErrorCodes.TooManyPixels, "The RAW file is larger than LibRaw reads."),
        LibRaw.OutOfMemory => throw new InsufficientMemoryException("LibRaw ran out of memory."),
        _ => throw Refusals.Damaged(PictureFormat.Raw),
    };

    private static bool IsDng(TiffDirectory? first) => first?.Has(TiffTag.DngVersion) == true;

    // A DNG states its own white. For other files, a white above the sensor's would turn clipped highlights pink.
    private int Process(Container container)
    {
        if (IsDng(container.Directory) || !WhiteLevel.IsClipped(_raw))
        {
            WhiteLevel.Hold(_raw);
        }

        return LibRaw.Process(_raw);
    }

    private IEnumerable<Notice> Shortcomings(TiffDirectory? first)
    {
        if (!IsDng(first) && HasNoColourMatrix())
        {
            yield return FileNotices.RawCameraUnknown.With(
                "The installed LibRaw does not know this camera, so the colours, black and white may be wrong. "
                + "Convert the file to DNG, or install a later LibRaw.");
        }

        if (IsDng(first) && string.Join(" and ", DngCorrections.Of(first!)) is { Length: > 0 } corrections)
        {
            yield return FileNotices.RawCorrectionsSkipped.With(
                $"The DNG asks for its {corrections} to be corrected, which was not done. "
                + "To have that, develop it to a 16-bit TIFF in another program first.");
        }
    }

    // For a camera that is not in its tables, LibRaw leaves the matrix from the sensor's colours to sRGB as the identity.
    private bool HasNoColourMatrix() => LibRaw.CameraOf(_raw)->Colours > 1
        && Enumerable.Range(0, 9).All(cell => LibRaw.ColourMatrix(_raw, cell / 3, cell % 3) == (cell / 3 == cell % 3 ? 1 : 0));

    // A file on disk is mapped, so that reading a header touches only the header.
    private byte* Lend(Stream stream)
    {
        if (stream is FileStream onDisk)
        {
            onDisk.Flush();
            var map = MemoryMappedFile.CreateFromFile(
                onDisk, null, 0, MemoryMappedFileAccess.Read, HandleInheritability.None, leaveOpen: true);
            _releases.Push(map.Dispose);
            var view = map.CreateViewAccessor(0, 0, MemoryMappedFileAccess.Read);
            _releases.Push(view.Dispose);
            return (byte*)view.SafeMemoryMappedViewHandle.DangerousGetHandle();
        }

        var pinned = new ByteSource(stream).All().AsMemory().Pin();
        _releases.Push(pinned.Dispose);
        return (byte*)pinned.Pointer;
    }

    // For the makers whose files are not TIFFs.
    private Exif CaptureFacts()
    {
        var camera = LibRaw.CameraOf(_raw);
        var exposure = *LibRaw.ExposureOf(_raw);
        var time = exposure.Time is > 0 and <= uint.MaxValue
            ? DateTimeOffset.FromUnixTimeSeconds(exposure.Time).LocalDateTime
            : (DateTime?)null;
        TiffField?[] photo =
        [
            Fraction(0x829A, exposure.Seconds), Fraction(0x829D, exposure.Aperture), Fraction(0x920A, exposure.FocalLength),
            exposure.Iso > 0 ? TiffField.Shorts(0x8827, ushort.CreateSaturating(exposure.Iso)) : null,
            time is null ? null : Text(0x9003, time.Value.ToString("yyyy:MM:dd HH:mm:ss", CultureInfo.InvariantCulture)),
        ];
        return new Exif(
        [
            Text(0x010F, Marshal.PtrToStringUTF8((nint)camera->Make)), Text(0x0110, Marshal.PtrToStringUTF8((nint)camera->Model)),
            TiffField.Directory(Exif.PhotoDirectory, [.. photo.OfType<TiffField>()]),
        ]);

        static TiffField Text(ushort tag, string? text) => new(tag, TiffField.Text, Encoding.UTF8.GetBytes($"{text}\0"));

        static TiffField? Fraction(ushort tag, float value) => value is > 0 and < uint.MaxValue ? TiffField.Fraction(tag, value) : null;
    }
}
