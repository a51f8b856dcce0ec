using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Deblur.Tests.Numerics;

public class BufferPoolTests
{
    private const int SlabLength = 1 << 16;

    private readonly BufferPool _pool = new(SlabLength, mostIdle: 2 * SlabLength);

    [Fact]
    public void A_loan_is_long_enough_starts_on_a_cache_line_and_overlaps_no_other()
    {
        var random = new Random(1);
        List<Loan> borrowed = [];
        for (var step = 0; step < 2000; step++)
        {
            var length = 1 + random.Next(1 << random.Next(1, 18));
            var loan = _pool.Rent(length);
            Assert.InRange(loan.Length, length, length + 32);
            Assert.InRange(loan.Start + loan.Length, 0, loan.Slab.Values.Length);
            Assert.Equal(0, Marshal.UnsafeAddrOfPinnedArrayElement(loan.Slab.Values, loan.Start) % 64);
            Assert.DoesNotContain(
                borrowed,
                other => other.Slab == loan.Slab && other.Start < loan.Start + loan.Length && loan.Start < other.Start + other.Length);
            borrowed.Add(loan);
            if (borrowed.Count > 20)
            {
                var chosen = random.Next(borrowed.Count);
                _pool.Return(borrowed[chosen]);
                borrowed.RemoveAt(chosen);
            }
        }

        borrowed.ForEach(_pool.Return);
        Assert.All(borrowed, loan => Assert.True(loan.Slab.IsIdle));
    }

    [Fact]
    public void The_memory_of_small_loans_serves_a_large_one_afterwards()
    {
        var small = Enumerable.Range(0, 50).Select(_ => _pool.Rent(1000)).ToArray();
        new Random(1).Shuffle(small);
        Array.ForEach(small, _pool.Return);

        Assert.Same(small[0].Slab, _pool.Rent(SlabLength - 100).Slab);
    }

    [Theory]
    [InlineData(true, 2)]
    [InlineData(false, 0)]
    public void It_keeps_no_more_than_its_bound_and_nothing_that_was_never_returned(bool returns, int kept)
    {
        var slabs = SlabsOfFiveLoans(returns);
        GC.Collect();

        Assert.Equal(kept, slabs.Count(slab => slab.IsAlive));
        GC.KeepAlive(_pool);
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private WeakReference[] SlabsOfFiveLoans(bool returns)
    {
        var loans = Enumerable.Range(0, 5).Select(_ => _pool.Rent(SlabLength - 100)).ToArray();
        Array.ForEach(returns ? loans : [], _pool.Return);
        return Array.ConvertAll(loans, loan => new WeakReference(loan.Slab));
    }
}
