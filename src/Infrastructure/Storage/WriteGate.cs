namespace Deblur.Infrastructure.Storage;

/// <summary>Lets only so many requests store files at once, so that they leave connections for everything else.</summary>
internal sealed class WriteGate(Database database) : IDisposable
{
    private readonly SemaphoreSlim _places = new(database.MostStoresAtOnce);

    /// <param name="write">Once begun, it runs to its end.</param>
    /// <param name="abandoned">Ends the wait for a place.</param>
    public async Task<T> PassAsync<T>(Func<Task<T>> write, CancellationToken abandoned)
    {
        await _places.WaitAsync(abandoned);
        try
        {
            return await write();
        }
        finally
        {
            _places.Release();
        }
    }

    public void Dispose() => _places.Dispose();
}
