using Deblur.Infrastructure.Hosting;
using Deblur.Infrastructure.Settings;
using Deblur.Infrastructure.Storage;

// Any free port, so that several workers can share a machine. They serve only their health checks.
return await ServiceHost.RunAsync(args, "deblur-worker", defaultUrl: "http://127.0.0.1:0", builder =>
{
    if (StorageSettings.Read(builder.Configuration).IsEmbedded)
    {
        throw new SettingsException(
            "Set ConnectionStrings__Postgres to the database that the API uses. Without PostgreSQL the API does the work itself.");
    }

    builder.AddWorker();
    return builder.Build();
});
