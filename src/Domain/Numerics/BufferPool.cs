using System.Numerics;

namespace Deblur.Numerics;

/// <summary>Reuses pinned arrays, whose pages are already mapped and often still in the cache.</summary>
internal static class BufferPool
{
    private const int ShortestArray = 256, LargeArray = 1 << 16, LongestArray = 8 << 20;

    // A job's planes change size from stage to stage, so an array may serve one this many times smaller.
    private const int MostSlack = 16;

    // When a large array has to be made although this much lies idle, the idle ones are of sizes that are no longer in use.
    // Pinned arrays wait long for a collection, so dropping them sooner would only raise the peak.
    private const long StaleFloats = 48 << 20;

    private static readonly Lock Gate = new();
    private static readonly Dictionary<int, Stack<float[]>> Idle = [];
    private static long _idleFloats;

    /// <summary>An array of at least this length, with anything in it.</summary>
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

    // Two classes an octave.
    private static int SizeClass(int length)
    {
        var step = Math.Max(ShortestArray, 1 << BitOperations.Log2((uint)length) >> 1);
        return checked((length + step - 1) / step * step);
    }
}
