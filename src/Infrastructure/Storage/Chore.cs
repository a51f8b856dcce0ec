using Deblur.Infrastructure.Buckets;

namespace Deblur.Infrastructure.Storage;

/// <summary>Work that is done over and over once the database is ready. A round that fails is simply done again.</summary>
internal abstract class Chore(DatabaseSetup setup, TimeSpan pause, ILogger logger) : BackgroundService
{
    protected ILogger Logger => logger;

    protected abstract Task RoundAsync(CancellationToken stopping);

    protected sealed override async Task ExecuteAsync(CancellationToken stopping)
    {
        await setup.Done.WaitAsync(stopping);
        var away = false;
        while (true)
        {
            try
            {
                await RoundAsync(stopping);
                away = false;
            }
            catch (BucketAwayException)
            {
                // The bucket says so itself, once for the whole process.
            }
            catch (Exception fault) when (!stopping.IsCancellationRequested)
            {
                if (!Outage.Caused(fault))
                {
                    logger.ChoreFailed(fault);
                }
                else if (!away)
                {
                    logger.DatabaseAway(fault.GetBaseException().Message);
                    away = true;
                }
            }

            await Task.Delay(pause, stopping);
        }
    }
}
