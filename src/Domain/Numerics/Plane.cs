using System.Numerics;
using System.Runtime.CompilerServices;

namespace Deblur.Numerics;

/// <summary>A rectangle of floats, in rows with no gaps, on pooled memory. It has one owner, who disposes of it.</summary>
internal sealed unsafe class Plane : IDisposable
{
    private readonly int _start;
    private readonly PlaneLedger? _ledger = PlaneLedger.Current;
    private Loan _loan;
    private float[] _array;

    private Plane(int width, int height)
    {
        (Width, Height, Length) = (width, height, checked(width * height));
        _loan = BufferPool.Shared.Rent(Lanes.RoundUp(Length));
        (_array, _start) = (_loan.Slab.Values, _loan.Start);
        _ledger?.Add(1);
        _array.AsSpan(_start + Length, Lanes.RoundUp(Length) - Length).Clear();
    }

    public int Width { get; }

    public int Height { get; }

    public int Length { get; }

    public Region Bounds => new(0, 0, Width, Height);

    public Span<float> Values => _array.AsSpan(_start, Length);

    /// <summary>The values as vectors, for pointwise loops. The last may reach into spare lanes, which a sum must not count.</summary>
    public Span<Vector<float>> Vectors => _array.AsSpan(_start, Lanes.RoundUp(Length)).Vectors();

    /// <summary>The first value, on a cache line's boundary. It does not move, and is valid until the plane is disposed of.</summary>
    public float* Pointer => (float*)Unsafe.AsPointer(ref _array[_start]);

    public ref float this[int x, int y] => ref _array[_start + y * Width + x];

    /// <summary>A plane with arbitrary contents, for a caller that writes every value.</summary>
    public static Plane Uninitialised(int width, int height) => new(width, height);

    public static Plane Filled(int width, int height, float value)
    {
        var plane = new Plane(width, height);
        plane.Values.Fill(value);
        return plane;
    }

    public static Plane Zeros(int width, int height) => Filled(width, height, 0);

    public static Plane From(ReadOnlySpan<float> values, int width, int height)
    {
        var plane = new Plane(width, height);
        values[..plane.Length].CopyTo(plane.Values);
        return plane;
    }

    public static Plane From(int width, int height, Func<int, int, float> valueAt)
    {
        var plane = new Plane(width, height);
        for (var y = 0; y < height; y++)
        {
            for (var x = 0; x < width; x++)
            {
                plane[x, y] = valueAt(x, y);
            }
        }

        return plane;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Span<float> Row(int y) => _array.AsSpan(_start + y * Width, Width);

    /// <summary>An uninitialised plane of the same size.</summary>
    public Plane Like() => new(Width, Height);

    public Plane Clone() => From(Values, Width, Height);

    public void Dispose()
    {
        if (_array.Length > 0)
        {
            BufferPool.Shared.Return(_loan);
            _ledger?.Add(-1);
            (_array, _loan) = ([], default);
        }
    }
}
