using System.Text.Json;
using Deblur.Api.Access;
using Deblur.Api.Jobs;
using Deblur.Imaging.Formats;
using Deblur.Imaging.Options;
using Deblur.Infrastructure.Jobs;
using Deblur.Infrastructure.Queue;
using Deblur.Infrastructure.Storage;
using Deblur.Infrastructure.Warming;
using Microsoft.AspNetCore.Http.Json;
using Microsoft.Extensions.Options;

namespace Deblur.Api.Uploads;

/// <summary>Checks the picture as an upload, and stores and shows its job, which is never committed.</summary>
internal sealed class UploadRehearsal(
    FormChecker checker, JobIntake intake, JobReader jobs, JobViews views, DatabaseSetup setup, IOptions<JsonOptions> json) : IRehearsal
{
    private static readonly Caller Nobody = new("warm-up");

    public async Task RunAsync(byte[] picture, CancellationToken stopping)
    {
        using var form = new JobForm { Files = { new UploadedFile(JobOptions.Image, "") } };
        await form.Files[0].Content.WriteAsync(picture, stopping);
        await setup.Done.WaitAsync(stopping);
        Job job;
        try
        {
            job = (await checker.CheckAsync(form, Nobody)).Job;
        }
        catch (DeblurException fault) when (fault.Code == ErrorCodes.TooManyPixels)
        {
            // The operator's limit is below the sample's size.
            return;
        }

        await intake.RehearseAsync(job);
        await jobs.FindAsync(Nobody.Owner, job.Id);
        JsonSerializer.SerializeToUtf8Bytes(await views.ShowInQueueAsync(job, Nobody), json.Value.SerializerOptions);
    }
}
