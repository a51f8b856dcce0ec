namespace Deblur.Tests;

public class RunContextTests
{
    private static readonly TimeSpan Deadline = TimeSpan.FromSeconds(60);

    [Fact]
    public void One_call_alone_uses_every_core()
    {
        using var together = new Barrier(3);
        Start(new CoreBudget(3)).For(3, (_, _) => Assert.True(together.SignalAndWait(Deadline)));
    }

    [Fact]
    public void Items_that_take_much_memory_run_a_few_at_a_time_and_their_own_loops_get_the_other_cores()
    {
        using var together = new Barrier(4);
        var (running, most) = (0, new int[6]);
        Start(new CoreBudget(8)).For(most.Length, mostAtOnce: 2, (index, share) =>
        {
            most[index] = Interlocked.Increment(ref running);
            share.For(2, (_, _) => Assert.True(together.SignalAndWait(Deadline)));
            Interlocked.Decrement(ref running);
        });
        Assert.Equal(2, most.Max());
    }

    [Fact]
    public void Calls_that_fill_the_budget_get_no_more_threads()
    {
        var cores = new CoreBudget(2);
        Start(cores);
        var threads = Start(cores).Map(new int[20], (_, _) => Environment.CurrentManagedThreadId);
        Assert.All(threads, thread => Assert.Equal(Environment.CurrentManagedThreadId, thread));
    }

    [Fact]
    public void A_failure_on_another_thread_reaches_the_caller()
    {
        using var together = new Barrier(2);
        var caller = Environment.CurrentManagedThreadId;
        Assert.Throws<InvalidOperationException>(() => Start(new CoreBudget(2)).For(2, (_, _) =>
        {
            if (together.SignalAndWait(Deadline) && Environment.CurrentManagedThreadId != caller)
            {
                throw new InvalidOperationException();
            }
        }));
    }

    private static RunContext Start(CoreBudget cores)
    {
        cores.Take();
        return new RunContext(cores, null, CancellationToken.None);
    }
}
