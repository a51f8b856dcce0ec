namespace Deblur.Numerics;

/// <summary>A run of floats that one borrower has from a <see cref="Slab"/>.</summary>
internal readonly record struct Loan(Slab Slab, int Start, int Length);

/// <summary>
/// Lends memory whose pages are already mapped, and often still in the cache. Loans of every size are cut from the same few large arrays,
/// so the pool grows only as far as what is on loan at once, however the sizes change from one stage of a job to the next.
/// </summary>
/// <param name="slabLength">In floats. A longer loan gets a slab of its own length.</param>
/// <param name="mostIdle">In floats: how much unused memory is kept from the garbage collector.</param>
internal sealed class BufferPool(int slabLength, long mostIdle)
{
    private readonly Lock _gate = new();

    // A slab in use is kept alive by its borrowers alone. So a loan that a cancelled call never returns is not lost for good.
    private readonly List<WeakReference<Slab>> _slabs = [];
    private readonly List<Slab> _idle = [];

    /// <summary>The pool of all planes: slabs of 32 MB, of which four are kept between jobs.</summary>
    public static BufferPool Shared { get; } = new(slabLength: 8 << 20, mostIdle: 32 << 20);

    /// <summary>Uninitialised memory of at least this length, which starts on a cache line and does not move.</summary>
    public Loan Rent(int length)
    {
        length = Slab.InWholeLines(length);
        lock (_gate)
        {
            foreach (var reference in _slabs)
            {
                if (reference.TryGetTarget(out var slab) && slab.TryLend(length) is { } loan)
                {
                    _idle.Remove(slab);
                    return loan;
                }
            }

            var added = new Slab(Math.Max(slabLength, length));
            _slabs.RemoveAll(reference => !reference.TryGetTarget(out _));
            _slabs.Add(new WeakReference<Slab>(added));
            return added.TryLend(length)!.Value;
        }
    }

    public void Return(Loan loan)
    {
        lock (_gate)
        {
            loan.Slab.TakeBack(loan);
            if (loan.Slab.IsIdle && _idle.Sum(slab => (long)slab.Length) + loan.Slab.Length <= mostIdle)
            {
                _idle.Add(loan.Slab);
            }
        }
    }

    /// <summary>Leaves all unused memory to the garbage collector.</summary>
    public void DropIdle()
    {
        lock (_gate)
        {
            _idle.Clear();
        }
    }
}
