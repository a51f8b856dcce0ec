using System.Runtime.InteropServices;
using Deblur.Numerics;

namespace Deblur.Infrastructure.Work;

/// <summary>Memory that the process no longer uses, but still holds. The next job's would come on top of it.</summary>
internal static class FreedMemory
{
    // The codecs allocate from glibc, which keeps what they free in an arena for each thread. Other C libraries have no such call.
    private static readonly MallocTrim? TrimNativeHeap =
        NativeLibrary.TryLoad("libc.so.6", out var libc) && NativeLibrary.TryGetExport(libc, "malloc_trim", out var address)
            ? Marshal.GetDelegateForFunctionPointer<MallocTrim>(address)
            : null;

    private delegate int MallocTrim(nuint bytesToKeep);

    /// <summary>This pauses every thread of the process for a moment, so it is only for after a large job.</summary>
    public static void ReturnToSystem()
    {
        BufferPool.Shared.DropIdle();
        GC.Collect(GC.MaxGeneration, GCCollectionMode.Aggressive, blocking: true, compacting: true);
        TrimNativeHeap?.Invoke(0);
    }
}
