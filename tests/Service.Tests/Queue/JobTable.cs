using Deblur.Imaging;
using Deblur.Infrastructure.Jobs;
using Deblur.Infrastructure.Pictures;
using Deblur.Infrastructure.Queue;
using Deblur.Infrastructure.Storage;
using Deblur.Infrastructure.Storage.Postgres;
using Deblur.Infrastructure.Storage.Sqlite;
using Deblur.Infrastructure.Usage;
using Deblur.Infrastructure.Work;
using Hangfire;
using Hangfire.InMemory;
using Microsoft.EntityFrameworkCore;
using Microsoft.Extensions.Configuration;
using Microsoft.Extensions.DependencyInjection;

namespace Deblur.Service.Tests.Queue;

/// <summary>An empty database with no process on it, so that a test makes each move itself, in an order of its choosing.</summary>
internal sealed class JobTable : IAsyncDisposable
{
    private readonly DirectoryInfo _folder = Directory.CreateTempSubdirectory("deblur-data-");
    private readonly ServiceProvider _parts;

    private JobTable(string? postgres) => _parts = new ServiceCollection()
        .AddLogging()
        .AddSingleton(new StorageSettings(postgres, _folder.FullName))
        .AddSingleton(JobsSettings.Read(new ConfigurationBuilder().Build()))
        .AddSingleton(typeof(Database), postgres is null ? typeof(SqliteDatabase) : typeof(PostgresDatabase))
        .AddSingleton<JobStorage>(_ => new InMemoryStorage())
        .AddSingleton<JobChanges>()
        .AddSingleton(Ticket.Call)
        .AddSingleton<TicketQueue>()
        .AddSingleton<WriteGate>()
        .AddSingleton<PictureStore>()
        .AddSingleton<JobIntake>()
        .AddSingleton<JobTransitions>()
        .AddSingleton<JobEndings>()
        .BuildServiceProvider();

    public Database Database => _parts.GetRequiredService<Database>();

    public JobTransitions Transitions => _parts.GetRequiredService<JobTransitions>();

    public JobEndings Endings => _parts.GetRequiredService<JobEndings>();

    public static async Task<JobTable> CreateAsync(Services services, Store store)
    {
        var table = new JobTable(store == Store.Postgres ? await services.Postgres.CreateDatabaseAsync() : null);
        await table.Database.MigrateAsync();
        return table;
    }

    public async Task AddAsync(string owner, long cost = JobCost.Unknown, Lane lane = Lane.Ordinary)
    {
        // Ids sort by age only to the millisecond.
        await Task.Delay(2);
        var job = new Job { Id = Guid.CreateVersion7(), Owner = owner, Settings = new JobSettings(), ImageName = "" };
        job = job with { Cost = cost, Lane = lane, CreatedAt = Job.Now() };
        JobFile[] files = [new(FileRole.Original, "image/png", [1])];
        var noLimit = new Quota(int.MaxValue, int.MaxValue);
        await _parts.GetRequiredService<JobIntake>().AddAsync(new NewJob(job, files), noLimit, CancellationToken.None);
    }

    public async Task<Job> ClaimNextAsync() => (await Transitions.ClaimAsync((await Transitions.PeekAsync())!, Guid.NewGuid()))!;

    public async Task<List<T>> ReadAsync<T>(Func<DeblurContext, IQueryable<T>> query)
    {
        await using var db = Database.Open();
        return await query(db).ToListAsync();
    }

    public async ValueTask DisposeAsync()
    {
        await _parts.DisposeAsync();
        _folder.Delete(recursive: true);
    }
}
