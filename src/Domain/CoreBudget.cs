namespace Deblur;

/// <summary>Cores that calls share: one call alone uses them all, and several together use no more than one each or the total.</summary>
public sealed class CoreBudget
{
    private int _taken;

    /// <summary>Makes a budget of <paramref name="cores"/> cores.</summary>
    public CoreBudget(int cores)
    {
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(cores);
        Count = cores;
    }

    /// <summary>Every core of the machine.</summary>
    public static CoreBudget Shared { get; } = new(Environment.ProcessorCount);

    /// <summary>How many cores there are to share.</summary>
    public int Count { get; }

    /// <summary>Counts a caller's own thread, which works whether or not a core is free.</summary>
    internal void Take() => Interlocked.Increment(ref _taken);

    internal void Release() => Interlocked.Decrement(ref _taken);

    internal bool TryTake()
    {
        var taken = Volatile.Read(ref _taken);
        return taken < Count && Interlocked.CompareExchange(ref _taken, taken + 1, taken) == taken;
    }

    internal bool IsOverdrawn => Volatile.Read(ref _taken) > Count;
}
