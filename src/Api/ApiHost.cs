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

namespace Deblur.Api;

/// <summary>Puts the API together: its features, the order of its middleware, and its routes.</summary>
internal static class ApiHost
{
    public const string Name = "deblur-api";
    public const string DefaultUrl = "http://localhost:5080";

    public static WebApplication Build(WebApplicationBuilder builder)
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
        app.UseTus();
        app.UseMiddleware<LoopbackGuard>();
        app.UsePage();
        app.UseApiDocument();
        app.UseRouting();
        app.UseCors();
        app.UseAuthorization();

        var owned = app.MapGroup("").RequireAuthorization(Policies.Owner).CountRequests().ReportIgnoredParameters();
        owned.WithErrors(Problems.OfEveryJobRoute);
        var jobs = owned.MapGroup(JobViews.JobsPath).WithTags("Jobs");
        jobs.MapUploads();
        jobs.MapJobs();
        jobs.MapEvents();
        var downloads = jobs.AsDownloads();
        downloads.MapPictures();
        downloads.MapBlurs();
        downloads.MapBlurMap();
        owned.AsDownloads().WithTags("Jobs").MapArchive();
        owned.MapTus();
        owned.MapUsage();
        owned.MapOwner();
        app.MapTusDiscovery();
        app.MapMethods();
        app.MapVersion();
        app.MapAdmin();
        app.MapOperations();
        return app;
    }
}
