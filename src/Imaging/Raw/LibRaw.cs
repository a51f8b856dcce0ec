using System.Reflection;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Deblur.Imaging.Formats;

namespace Deblur.Imaging.Raw;

/// <summary>The C interface of the system's LibRaw, as far as it is the same from version 0.20 on.</summary>
internal static unsafe partial class LibRaw
{
    public const int Unsupported = -2, NotImplemented = -8, OutOfMemory = -100007, TooBig = -100012;

    private const string Name = "libraw";

    // The _r builds keep no state outside a handle.
    private static readonly string[] FileNames =
    [
        "libraw_r.so.25", "libraw_r.so.24", "libraw_r.so.23", "libraw_r.so.20", "libraw_r.so", "libraw.dll", "raw_r.dll",
        "libraw_r.dylib", "/opt/homebrew/lib/libraw_r.dylib", "/usr/local/lib/libraw_r.dylib",
    ];

    private static readonly Lazy<nint> Library = new(() => Find(FileNames), LazyThreadSafetyMode.PublicationOnly);

    static LibRaw() =>
        NativeLibrary.SetDllImportResolver(Assembly.GetExecutingAssembly(), (name, _, _) => name == Name ? Library.Value : 0);

    /// <summary>The first of these libraries that loads.</summary>
    public static nint Find(IEnumerable<string> names) =>
        names.Select(name => NativeLibrary.TryLoad(name, out var library) ? library : 0)
            .FirstOrDefault(library => library != 0) is not 0 and var found
            ? found
            : throw new DeblurException(
                ErrorCodes.UnsupportedFormat,
                "The file is camera RAW, and LibRaw, which reads it, is not installed. Install libraw20 on Debian 12, libraw23t64 on "
                + "Debian 13 or Ubuntu 24.04, or libraw with Homebrew. Or develop the picture to a 16-bit TIFF first.");

    /// <summary>Keeps the calling thread's work in LibRaw on that thread, and so within the job's budget of cores.</summary>
    public static void UseOneThread()
    {
        if (NativeLibrary.TryGetExport(Library.Value, "omp_set_num_threads", out var limit))
        {
            ((delegate* unmanaged[Cdecl]<int, void>)limit)(1);
        }
    }

    [LibraryImport(Name, EntryPoint = "libraw_init"), UnmanagedCallConv(CallConvs = [typeof(CallConvCdecl)])]
    public static partial nint Init(uint flags);

    [LibraryImport(Name, EntryPoint = "libraw_close"), UnmanagedCallConv(CallConvs = [typeof(CallConvCdecl)])]
    public static partial void Close(nint raw);

    [LibraryImport(Name, EntryPoint = "libraw_open_buffer"), UnmanagedCallConv(CallConvs = [typeof(CallConvCdecl)])]
    public static partial int OpenBuffer(nint raw, byte* bytes, nuint length);

    [LibraryImport(Name, EntryPoint = "libraw_adjust_sizes_info_only"), UnmanagedCallConv(CallConvs = [typeof(CallConvCdecl)])]
    public static partial int AdjustSizes(nint raw);

    [LibraryImport(Name, EntryPoint = "libraw_unpack"), UnmanagedCallConv(CallConvs = [typeof(CallConvCdecl)])]
    public static partial int Unpack(nint raw);

    [LibraryImport(Name, EntryPoint = "libraw_dcraw_process"), UnmanagedCallConv(CallConvs = [typeof(CallConvCdecl)])]
    public static partial int Process(nint raw);

    [LibraryImport(Name, EntryPoint = "libraw_dcraw_make_mem_image"), UnmanagedCallConv(CallConvs = [typeof(CallConvCdecl)])]
    public static partial Developed* MakeImage(nint raw, out int error);

    [LibraryImport(Name, EntryPoint = "libraw_dcraw_clear_mem"), UnmanagedCallConv(CallConvs = [typeof(CallConvCdecl)])]
    public static partial void Free(Developed* image);

    [LibraryImport(Name, EntryPoint = "libraw_get_raw_width"), UnmanagedCallConv(CallConvs = [typeof(CallConvCdecl)])]
    public static partial int SensorWidth(nint raw);

    [LibraryImport(Name, EntryPoint = "libraw_get_raw_height"), UnmanagedCallConv(CallConvs = [typeof(CallConvCdecl)])]
    public static partial int SensorHeight(nint raw);

    [LibraryImport(Name, EntryPoint = "libraw_get_iwidth"), UnmanagedCallConv(CallConvs = [typeof(CallConvCdecl)])]
    public static partial int Width(nint raw);

    [LibraryImport(Name, EntryPoint = "libraw_get_iheight"), UnmanagedCallConv(CallConvs = [typeof(CallConvCdecl)])]
    public static partial int Height(nint raw);

    [LibraryImport(Name, EntryPoint = "libraw_get_cam_mul"), UnmanagedCallConv(CallConvs = [typeof(CallConvCdecl)])]
    public static partial float CameraGain(nint raw, int colour);

    [LibraryImport(Name, EntryPoint = "libraw_get_rgb_cam"), UnmanagedCallConv(CallConvs = [typeof(CallConvCdecl)])]
    public static partial float ColourMatrix(nint raw, int row, int column);

    [LibraryImport(Name, EntryPoint = "libraw_raw2image"), UnmanagedCallConv(CallConvs = [typeof(CallConvCdecl)])]
    public static partial int ToImage(nint raw);

    [LibraryImport(Name, EntryPoint = "libraw_get_iparams"), UnmanagedCallConv(CallConvs = [typeof(CallConvCdecl)])]
    public static partial Camera* CameraOf(nint raw);

    [LibraryImport(Name, EntryPoint = "libraw_get_imgother"), UnmanagedCallConv(CallConvs = [typeof(CallConvCdecl)])]
    public static partial Exposure* ExposureOf(nint raw);

    [LibraryImport(Name, EntryPoint = "libraw_set_user_mul"), UnmanagedCallConv(CallConvs = [typeof(CallConvCdecl)])]
    public static partial void SetGain(nint raw, int colour, float gain);

    [LibraryImport(Name, EntryPoint = "libraw_set_output_bps"), UnmanagedCallConv(CallConvs = [typeof(CallConvCdecl)])]
    public static partial void SetBits(nint raw, int bits);

    [LibraryImport(Name, EntryPoint = "libraw_set_gamma"), UnmanagedCallConv(CallConvs = [typeof(CallConvCdecl)])]
    public static partial void SetGamma(nint raw, int index, float value);

    [LibraryImport(Name, EntryPoint = "libraw_set_no_auto_bright"), UnmanagedCallConv(CallConvs = [typeof(CallConvCdecl)])]
    public static partial void SetNoBrightening(nint raw, int on);

    [LibraryImport(Name, EntryPoint = "libraw_set_dataerror_handler"), UnmanagedCallConv(CallConvs = [typeof(CallConvCdecl)])]
    public static partial void OnDamage(nint raw, delegate* unmanaged[Cdecl]<int*, void> handler, int* flag);

    [LibraryImport(Name, EntryPoint = "libraw_set_progress_handler"), UnmanagedCallConv(CallConvs = [typeof(CallConvCdecl)])]
    public static partial void OnProgress(nint raw, delegate* unmanaged[Cdecl]<int*, int> handler, int* flag);

    /// <summary>The samples follow it in memory.</summary>
    [StructLayout(LayoutKind.Sequential)]
    public readonly record struct Developed(int Kind, ushort Height, ushort Width, ushort Colours, ushort Bits, uint Length);

    [StructLayout(LayoutKind.Sequential)]
    public readonly record struct Exposure(float Iso, float Seconds, float Aperture, float FocalLength, long Time);

    [StructLayout(LayoutKind.Sequential)]
    public struct Camera
    {
        public fixed byte Guard[4], Make[64], Model[64], Software[64], UsualMake[64], UsualModel[64];
        public uint Maker, Frames, DngVersion, IsFoveon;
        public int Colours;
    }
}
