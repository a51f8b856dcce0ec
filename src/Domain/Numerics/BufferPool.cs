using System.Numerics;

namespace Deblur.Numerics;

/// <summary>Reuses pinned arrays, whose pages are already mapped and often still in the cache.</summary>
internal static class BufferPool
{
    // The shortest array that is allocated, in floats.
    private const int ShortestArray = 256;

    // The length, in floats, from which a new allocation may first empty the pool. See StaleFloats.
    private const int LargeArray = 1 << 16;

    // The longest array that is kept for reuse, in floats.
    private const int LongestArray = 8 << 20;

    // A request may be served by an idle array up to this many times its size, since a job's planes change size from stage to stage.
    private const int MostSlack = 16;

    // If a large array must be allocated while more than this many floats are idle, the idle arrays are taken to be of sizes no longer in
    // use, and are released. Pinned arrays are collected rarely, so releasing them sooner would only raise peak memory.
    private const long StaleFloats = 48 << 20;

    private static readonly Lock Gate = new();
    private static readonly Dictionary<int, Stack<float[]>> Idle = [];
    private static long _idleFloats;

    /// <summary>An uninitialised array of at least this length.</summary>
    public static float[] Rent(int length)
    {
        var size = SizeClass(length);
        lock (Gate)
        {
            var most = Math.Min(LongestArray, (long)MostSlack * size);
            for (var tried = size; tried <= most; tried = SizeClass(tried + 1))
            {
                if (Idle.TryGetValue(tried, out var arrays) && arrays.TryPop(out var array))
                {
                    _idleFloats -= tried;
                    return array;
                }
            }

            if (size >= LargeArray && _idleFloats > StaleFloats)
            {
                DropIdle();
            }
        }

        return GC.AllocateUninitializedArray<float>(size, pinned: true);
    }

    public static void Return(float[] array)
    {
        if (array.Length > LongestArray)
        {
            return;
        }

        lock (Gate)
        {
            if (!Idle.TryGetValue(array.Length, out var arrays))
            {
                Idle[array.Length] = arrays = new Stack<float[]>();
            }

            arrays.Push(array);
            _idleFloats += array.Length;
        }
    }

    public static void DropIdle()
    {
        lock (Gate)
        {
            Idle.Clear();
            _idleFloats = 0;
        }
    }

    // Rounds a length up to its size class. There are two classes for each doubling: 1024, 1536, 2048, 3072 and so on.
    private static int SizeClass(int length)
    {
        var step = Math.Max(ShortestArray, 1 << BitOperations.Log2((uint)length) >> 1);
        return checked((length + step - 1) / step * step);
    }
}
