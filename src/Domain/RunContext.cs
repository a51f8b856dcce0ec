using System.Runtime.ExceptionServices;

namespace Deblur;

/// <summary>A share of one call's work: where it reports progress, learns of cancellation and finds spare cores.</summary>
internal sealed class RunContext
{
    private readonly Call _call;
    private readonly string _stage;
    private readonly double _from, _to;

    public RunContext(CoreBudget cores, IProgress<DeblurProgress>? progress, CancellationToken cancellation)
        : this(new Call(cores, progress, cancellation), "", 0, 1)
    {
    }

    private RunContext(Call call, string stage, double from, double to) => (_call, _stage, _from, _to) = (call, stage, from, to);

    /// <summary>One thread, that nobody watches or stops.</summary>
    public static RunContext Alone => new(Taken(new CoreBudget(1)), null, CancellationToken.None);

    /// <summary>The most threads that the call can have.</summary>
    public int Cores => _call.Cores.Count;

    /// <summary>Does a whole call's work, counting the caller's thread against the budget meanwhile.</summary>
    public static T Run<T>(Func<RunContext, T> body, CoreBudget cores, IProgress<DeblurProgress>? progress, CancellationToken cancellation)
    {
        cores.Take();
        try
        {
            return body(new RunContext(cores, progress, cancellation));
        }
        finally
        {
            cores.Release();
        }
    }

    /// <summary>The part of this share between two fractions of it.</summary>
    public RunContext Part(double from, double to, string? stage = null) => new(_call, stage ?? _stage, At(from), At(to));

    /// <summary>One of <paramref name="count"/> equal parts.</summary>
    public RunContext Step(int index, int count) => Part((double)index / count, (index + 1.0) / count);

    /// <summary>Says how much of this share is done, and throws if the call was cancelled. Cheap enough for every iteration.</summary>
    public void Report(double fraction)
    {
        ThrowIfCancelled();
        _call.Report(_stage, At(Math.Clamp(fraction, 0, 1)));
    }

    public void ThrowIfCancelled() => _call.Cancellation.ThrowIfCancellationRequested();

    /// <summary>
    /// Runs independent items on this thread and on as many others as the budget spares. They are threads of our own, because long
    /// items would starve the thread pool that a host needs for its requests and heartbeats.
    /// </summary>
    public void For(int count, Action<int, RunContext> body) => For(count, mostAtOnce: count, body);

    /// <summary>The same for items that take much memory. The cores that this leaves free go to the items' own loops.</summary>
    public void For(int count, int mostAtOnce, Action<int, RunContext> body)
    {
        var cores = _call.Cores;
        var helpers = new List<Thread>();
        ExceptionDispatchInfo? failure = null;
        int next = -1, working = 1;
        while (RunNext(recruit: true))
        {
        }

        // While this thread waits, the helpers' own loops may use its core.
        if (helpers.Count > 0)
        {
            cores.Release();
            helpers.ForEach(helper => helper.Join());
            cores.Take();
        }

        failure?.Throw();

        bool RunNext(bool recruit)
        {
            var index = Interlocked.Increment(ref next);
            if (index >= count || Volatile.Read(ref failure) is not null)
            {
                return false;
            }

            try
            {
                var wanted = recruit ? Math.Min(count - 1 - index, mostAtOnce - Volatile.Read(ref working)) : 0;
                for (; wanted > 0 && cores.TryTake(); wanted--)
                {
                    Interlocked.Increment(ref working);
                    var helper = new Thread(Help) { IsBackground = true, Name = "Deblur" };
                    helper.Start();
                    helpers.Add(helper);
                }

                body(index, Step(index, count));
            }
            catch (Exception exception)
            {
                Interlocked.CompareExchange(ref failure, ExceptionDispatchInfo.Capture(exception), null);
            }

            return true;
        }

        void Help()
        {
            while (!cores.IsOverdrawn && RunNext(recruit: false))
            {
            }

            Interlocked.Decrement(ref working);
            cores.Release();
        }
    }

    /// <summary><see cref="For(int, Action{int, RunContext})"/>, with a result for each item, in order.</summary>
    public TResult[] Map<TItem, TResult>(IReadOnlyList<TItem> items, Func<TItem, RunContext, TResult> body)
    {
        var results = new TResult[items.Count];
        For(items.Count, (index, part) => results[index] = body(items[index], part));
        return results;
    }

    /// <summary>Two unlike pieces of work, side by side if a core is free.</summary>
    public (TFirst, TSecond) Both<TFirst, TSecond>(Func<TFirst> first, Func<TSecond> second)
    {
        (TFirst First, TSecond Second) results = default;
        Both(() => { results.First = first(); }, () => { results.Second = second(); });
        return results;
    }

    /// <summary>The same, with no results.</summary>
    public void Both(Action first, Action second) => For(2, (index, _) => (index == 0 ? first : second)());

    private static CoreBudget Taken(CoreBudget cores)
    {
        cores.Take();
        return cores;
    }

    private double At(double fraction) => _from + fraction * (_to - _from);

    private sealed record Call(CoreBudget Cores, IProgress<DeblurProgress>? Progress, CancellationToken Cancellation)
    {
        private readonly Lock _gate = new();
        private double _reported = -1;

        public void Report(string stage, double fraction)
        {
            lock (_gate)
            {
                if (fraction > _reported)
                {
                    _reported = fraction;
                    Progress?.Report(new DeblurProgress(stage, fraction));
                }
            }
        }
    }
}
