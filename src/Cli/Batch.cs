namespace Deblur.Cli;

/// <summary>Takes the inputs in turn. One bad file does not stop the rest.</summary>
internal sealed class Batch
{
    private readonly List<Input> _inputs;
    private readonly CoreBudget _cores;

    /// <param name="request">The command line.</param>
    /// <param name="mark">What tells a result from its input, such as <c>.deblurred</c>.</param>
    public Batch(Request request, string mark)
    {
        (_inputs, _cores) = (Inputs.Expand(request), request.Options.Cores);
        Destination = new Destination(request, _inputs, mark);
        Reporter = new Reporter(request.Json, Destination.IsStandard ? Console.Error : Console.Out);
    }

    public Destination Destination { get; }

    public Reporter Reporter { get; }

    public string Label(Input input) =>
        (_inputs.Count == 1 ? "" : $"{_inputs.IndexOf(input) + 1}/{_inputs.Count} ") + Path.GetFileName(input.Path);

    /// <summary>Calls <paramref name="work"/> with each input, its bytes and its turn, and returns the exit status.</summary>
    public int Run(Action<Input, byte[], Turn> work, CancellationToken cancellation)
    {
        var last = Task.CompletedTask;
        foreach (var input in _inputs.TakeWhile(_ => !cancellation.IsCancellationRequested))
        {
            var (before, turn) = (last, new Turn(last));
            last = Task.Factory.StartNew(
                () => Try(work, input, turn), CancellationToken.None, TaskCreationOptions.LongRunning, TaskScheduler.Default);
            Task.WaitAny([before], CancellationToken.None);
            Task.WaitAny(_cores.Count > 1 ? [last, turn.Passed] : [last], CancellationToken.None);
        }

        last.GetAwaiter().GetResult();
        cancellation.ThrowIfCancellationRequested();
        return Reporter.AnyFailed ? ExitStatus.SomeInputFailed : ExitStatus.Done;
    }

    private void Try(Action<Input, byte[], Turn> work, Input input, Turn turn)
    {
        try
        {
            work(input, Inputs.Read(input), turn);
        }
        catch (Exception fault) when (fault is not OperationCanceledException)
        {
            turn.Wait();
            Reporter.Failed(input.Path, fault);
        }
    }
}
