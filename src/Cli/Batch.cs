namespace Deblur.Cli;

/// <summary>Takes the inputs in turn. One bad file does not stop the rest.</summary>
internal sealed class Batch
{
    private readonly List<string> _inputs;
    private readonly JobInput _job;

    /// <param name="request">The command line.</param>
    /// <param name="mark">What tells a result from its input, such as <c>.deblurred</c>.</param>
    public Batch(Request request, string mark)
    {
        (_inputs, _job) = (Inputs.Expand(request.Inputs), request.Job);
        Destination = new Destination(request, _inputs, mark);
        Reporter = new Reporter(request.Json);
    }

    public Destination Destination { get; }

    public Reporter Reporter { get; }

    public string Label(string input) =>
        _inputs.Count == 1 ? Path.GetFileName(input) : $"{_inputs.IndexOf(input) + 1}/{_inputs.Count} {Path.GetFileName(input)}";

    /// <summary>Calls <paramref name="work"/> with each input's path and job, and returns the exit status.</summary>
    public int Run(Action<string, JobInput> work, CancellationToken cancellation)
    {
        foreach (var input in _inputs)
        {
            cancellation.ThrowIfCancellationRequested();
            try
            {
                work(input, _job with { Image = Inputs.Read(input) });
            }
            catch (Exception fault) when (fault is not OperationCanceledException)
            {
                Reporter.Failed(input, fault);
            }
        }

        return Reporter.AnyFailed ? ExitStatus.SomeInputFailed : ExitStatus.Done;
    }
}
