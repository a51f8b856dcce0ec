namespace Deblur.Cli;

/// <summary>An input's place in a batch. It may begin while the one before is encoded, but writes and reports only after it.</summary>
/// <param name="before">All the work on the input before.</param>
internal sealed class Turn(Task before)
{
    private readonly TaskCompletionSource _passed = new(TaskCreationOptions.RunContinuationsAsynchronously);

    public bool HasCome => before.IsCompleted;

    public Task Passed => _passed.Task;

    /// <summary>Lets the next input begin.</summary>
    public void Pass() => _passed.TrySetResult();

    /// <exception cref="OperationCanceledException">The input before was interrupted.</exception>
    public void Wait() => before.GetAwaiter().GetResult();
}
