using System.Numerics;

namespace Deblur.Numerics;

/// <summary>Reuses pinned arrays, whose pages are already mapped and often still in the cache.</summary>
internal static class BufferPool
{
    private const long MostIdleFloats = 16 << 20;
    private const int ShortestArray = 256;

    private static readonly Lock Gate = new();
    private static readonly Dictionary<int, Stack<float[]>> Idle = [];
    private static long _idleFloats;

    /// <summary>An array of at least this length, with anything in it.</summary>
    public static float[] Rent(int length)
    {
        var size = SizeClass(length);
        lock (Gate)
        {
            if (Idle.TryGetValue(size, out var arrays) && arrays.TryPop(out var array))
            {
                _idleFloats -= size;
                return array;
            }
        }

        return GC.AllocateUninitializedArray<float>(size, pinned: true);
    }

    public static void Return(float[] array)
    {
        if (array.Length > MostIdleFloats / 2)
        {
            return;
        }

        lock (Gate)
        {
            // Starting afresh lets the pool follow the sizes that are in use now.
            if (_idleFloats + array.Length > MostIdleFloats)
            {
                Idle.Clear();
                _idleFloats = 0;
            }

            if (!Idle.TryGetValue(array.Length, out var arrays))
            {
                Idle[array.Length] = arrays = new Stack<float[]>();
            }

            arrays.Push(array);
            _idleFloats += array.Length;
        }
    }

    // Two classes an octave.
    private static int SizeClass(int length)
    {
        var step = Math.Max(ShortestArray, 1 << BitOperations.Log2((uint)length) >> 1);
        return checked((length + step - 1) / step * step);
    }
}
