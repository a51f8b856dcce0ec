using System.Runtime.CompilerServices;
using Deblur.Infrastructure.Work;

namespace Deblur.Service.Tests.Queue;

public class StackGarbageTests
{
    [Fact]
    public void A_large_finished_page_is_freed_before_the_next()
    {
        var garbage = new StackGarbage();
        var page = FinishedPage();
        garbage.CollectIfDue();
        Assert.False(page.IsAlive);
    }

    // In a method of its own, so that no local variable keeps the samples alive.
    [MethodImpl(MethodImplOptions.NoInlining)]
    private static WeakReference FinishedPage() => new(new byte[StackGarbage.MostBytes + 1]);
}
