using Deblur.Api.Access;
using Deblur.Api.Downloads;
using Deblur.Api.Errors;
using Deblur.Api.Jobs;
using Deblur.Api.Limits;
using Deblur.Api.Methods;
using Deblur.Api.OpenApi;
using Deblur.Api.Operations;
using Deblur.Api.Page;
using Deblur.Api.Uploads;
using Deblur.Api.Webhooks;
using Deblur.Infrastructure.Hosting;
using Deblur.Infrastructure.Storage;

return await ServiceHost.RunAsync(args, "deblur-api", defaultUrl: "http://localhost:5080", builder =>
{
    builder.AddAccess();
    builder.AddLimits();
    builder.AddJobs();
    builder.AddUploads();
    builder.AddWebhooks();
    builder.AddApiDocument();
    if (StorageSettings.Read(builder.Configuration).IsEmbedded)
    {
        builder.AddWorker();
    }

    var app = builder.Build();
    app.UseSecurityHeaders();
    app.UseMiddleware<ProblemMiddleware>();
    app.UseMiddleware<LoopbackGuard>();
    app.UsePage();
    app.UseApiDocument();
    app.UseRouting();
    app.UseCors();
    app.UseMiddleware<AccessMiddleware>();

    var jobs = app.MapGroup(AccessMiddleware.JobsPath).WithTags("Jobs").WithErrors(Problems.OfEveryJobRoute);
    jobs.MapUploads();
    jobs.MapJobs();
    jobs.MapEvents();
    jobs.MapDownloads();
    app.MapMethods();
    app.MapOperations();
    return app;
});
