using System.Runtime.CompilerServices;

namespace Deblur.Numerics;

/// <summary>A pinned array that is lent in pieces, each from the first gap that holds it. Its pool's lock guards it.</summary>
internal sealed unsafe class Slab
{
    // A cache line, in floats.
    private const int Line = 16;

    // In order of their starts. No two touch.
    private readonly List<(int Start, int End)> _gaps;

    public Slab(int length)
    {
        (Length, Values) = (length, GC.AllocateUninitializedArray<float>(checked(length + Line), pinned: true));
        var start = (int)(-(nint)Unsafe.AsPointer(ref Values[0]) / sizeof(float) & (Line - 1));
        _gaps = [(start, start + length)];
    }

    public float[] Values { get; }

    /// <summary>The floats that it can lend.</summary>
    public int Length { get; }

    public bool IsIdle => _gaps is [var only] && only.End - only.Start == Length;

    /// <summary>Rounds up, and adds a line, so that planes whose size is a power of two do not compete for one set of the cache.</summary>
    public static int InWholeLines(int length) => checked((length + 2 * Line - 1) / Line * Line);

    public Loan? TryLend(int length)
    {
        for (var index = 0; index < _gaps.Count; index++)
        {
            var (start, end) = _gaps[index];
            if (end - start >= length)
            {
                _gaps[index] = (start + length, end);
                if (end - start == length)
                {
                    _gaps.RemoveAt(index);
                }

                return new Loan(this, start, length);
            }
        }

        return null;
    }

    public void TakeBack(Loan loan)
    {
        var (start, end) = (loan.Start, loan.Start + loan.Length);
        var index = ~_gaps.BinarySearch((start, end));
        if (index < _gaps.Count && _gaps[index].Start == end)
        {
            end = _gaps[index].End;
            _gaps.RemoveAt(index);
        }

        if (index > 0 && _gaps[index - 1].End == start)
        {
            _gaps[index - 1] = (_gaps[index - 1].Start, end);
        }
        else
        {
            _gaps.Insert(index, (start, end));
        }
    }
}
