using Deblur.Infrastructure.Buckets;
using Deblur.Infrastructure.Jobs;
using Deblur.Infrastructure.Pictures;
using Deblur.Infrastructure.Queue;
using Deblur.Infrastructure.Settings;
using Deblur.Infrastructure.Storage;
using Deblur.Infrastructure.Storage.Postgres;
using Deblur.Infrastructure.Storage.Sqlite;
using Deblur.Infrastructure.Warming;
using Deblur.Infrastructure.Work;
using Hangfire;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Connections;
using Microsoft.AspNetCore.Diagnostics.HealthChecks;
using Microsoft.AspNetCore.Hosting;

namespace Deblur.Infrastructure.Hosting;

/// <summary>What the API and the worker have in common: storage, the queue, telemetry, health, and how they start.</summary>
internal static class ServiceHost
{
    /// <summary>Runs what <paramref name="build"/> makes until it is stopped, and gives the exit status.</summary>
    public static async Task<int> RunAsync(
        string[] args, string name, string defaultUrl, Func<WebApplicationBuilder, WebApplication> build)
    {
        try
        {
            var moving = args is [PictureMover.Command, ..];
            await using var app = Build(moving ? args[1..] : args, name, defaultUrl, build);
            foreach (var doubt in app.Services.GetServices<SettingDoubt>())
            {
                app.Logger.SettingDoubted(doubt.Advice);
            }

            // Hangfire connects itself to our logging when this is first asked for.
            app.Services.GetRequiredService<IGlobalConfiguration>();
            var setup = app.Services.GetRequiredService<DatabaseSetup>();
            await Task.WhenAll(setup.TryAsync(), app.Services.GetService<Bucket>()?.PrepareAsync() ?? Task.CompletedTask);
            if (moving)
            {
                return await app.Services.GetRequiredService<PictureMover>().RunAsync(Console.Out);
            }

            await app.RunAsync();
            return setup.ExecuteTask is { IsFaulted: true } ? 1 : 0;
        }
        catch (Exception fault) when (fault is SettingsException or IOException { InnerException: AddressInUseException })
        {
            var advice = fault is SettingsException ? "" : " Choose another with --urls.";
            await Console.Error.WriteLineAsync($"Deblur cannot start. {fault.Message}{advice}");
            return 1;
        }
    }

    /// <summary>The application with all its routes, not yet started.</summary>
    public static WebApplication Build(string[] args, string name, string defaultUrl, Func<WebApplicationBuilder, WebApplication> build)
    {
        var app = build(CreateBuilder(args, name, defaultUrl));
        app.MapHealthChecks("/health/live", new HealthCheckOptions { Predicate = _ => false }).AllowAnonymous();
        app.MapHealthChecks("/health/ready").AllowAnonymous();
        return app;
    }

    /// <summary>Makes this process run jobs.</summary>
    public static void AddWorker(this WebApplicationBuilder builder)
    {
        var settings = WorkerSettings.Read(builder.Configuration);
        builder.Services
            .AddSingleton(settings)
            .AddSingleton<StopGrace>()
            .AddSingleton<Admission>()
            .AddSingleton<Computation>()
            .AddSingleton<EarlyPreviews>()
            .AddSingleton<JobRunner>()
            .AddSingleton<Ticket>()
            .AddHostedService<TicketServer>();
        foreach (var lane in settings.HasExpressLanes ? new[] { Lane.Check, Lane.Small } : [])
        {
            builder.Services.AddSingleton<IHostedService>(provider => ActivatorUtilities.CreateInstance<ExpressLane>(provider, lane));
        }

        builder.AddRehearsal<WorkerRehearsal>();
    }

    /// <summary>The addresses that <c>--urls</c> names.</summary>
    public static string[] Urls(IConfiguration configuration) =>
        (configuration[WebHostDefaults.ServerUrlsKey] ?? "")
            .Split(';', StringSplitOptions.RemoveEmptyEntries | StringSplitOptions.TrimEntries);

    private static WebApplicationBuilder CreateBuilder(string[] args, string name, string defaultUrl)
    {
        var builder = WebApplication.CreateBuilder(new WebApplicationOptions
        {
            // Settings are read once, so watching their files would only use up the machine's inotify instances.
            Args = ["--hostBuilder:reloadConfigOnChange=false", .. args],
            ContentRootPath = AppContext.BaseDirectory,
        });
        if (Urls(builder.Configuration) is [])
        {
            builder.WebHost.UseUrls(defaultUrl);
        }

        if (!Urls(builder.Configuration).All(url => url.StartsWith("http", StringComparison.OrdinalIgnoreCase) && url.Contains("://")))
        {
            throw builder.Configuration.Wrong(WebHostDefaults.ServerUrlsKey, "addresses such as http://localhost:5080");
        }

        builder.CheckSettingNames();
        builder.AddTelemetry(name);
        AddStorage(builder.Services, StorageSettings.Read(builder.Configuration), JobsSettings.Read(builder.Configuration));
        builder.Services.AddSingleton<WarmUp>().AddHostedService(provider => provider.GetRequiredService<WarmUp>())
            .AddHealthChecks().AddCheck<WarmUp>("warm-up");
        if (BucketSettings.Read(builder.Configuration) is { } bucket)
        {
            builder.Services.AddSingleton(bucket).AddSingleton<Bucket>().AddSingleton<ObjectSweeper>()
                .AddHostedService(provider => provider.GetRequiredService<ObjectSweeper>())
                .AddHealthChecks().AddCheck<BucketHealth>("bucket", timeout: DatabaseHealth.Timeout, failureStatus: null, tags: null)
                .AddCheck<ObjectSweeper>("deletion");
        }

        return builder;
    }

    private static void AddStorage(IServiceCollection services, StorageSettings storage, JobsSettings jobs)
    {
        services.AddSingleton(storage).AddSingleton(jobs).AddSingleton<JobChanges>();
        if (storage.IsEmbedded)
        {
            services.AddSingleton<Database, SqliteDatabase>();
        }
        else
        {
            services.AddSingleton<Database, PostgresDatabase>();
        }

        services
            .AddSingleton(provider => provider.GetRequiredService<Database>().CreateTicketStorage())
            .AddHangfire((provider, hangfire) => hangfire.UseStorage(provider.GetRequiredService<JobStorage>()))
            .AddSingleton<WriteGate>()
            .AddSingleton<PictureStore>()
            .AddSingleton<UploadStore>()
            .AddSingleton<PictureMover>()
            .AddSingleton<JobTransitions>()
            .AddSingleton<JobEndings>()
            .AddSingleton<JobDeletions>()
            .AddSingleton<DatabaseSetup>()
            .AddSingleton(Ticket.Call)
            .AddSingleton<TicketQueue>()
            .AddHostedService(provider => provider.GetRequiredService<DatabaseSetup>())
            .AddHostedService(provider => provider.GetRequiredService<TicketQueue>())
            .AddHostedService<Reconciler>()
            .AddHostedService<Eraser>()
            .AddHealthChecks().AddCheck<DatabaseHealth>("database", timeout: DatabaseHealth.Timeout, failureStatus: null, tags: null);
    }
}
