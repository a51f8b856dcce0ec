using System.Net;
using System.Text.Json;
using Deblur.Api.Access;
using Deblur.Api.Jobs;
using Deblur.Api.Monitoring;
using Deblur.Imaging.Formats;
using Deblur.Infrastructure.Jobs;
using Deblur.Infrastructure.Queue;
using Deblur.Infrastructure.Settings;
using Deblur.Infrastructure.Storage;
using Microsoft.AspNetCore.Http.Json;
using Microsoft.Extensions.Options;

namespace Deblur.Api.Webhooks;

/// <summary>Makes the calls that are due, and backs off from a receiver that fails.</summary>
internal sealed class WebhookSender(
    WebhookOutbox outbox,
    WebhookClient client,
    JobViews views,
    IOptions<JsonOptions> json,
    DatabaseSetup setup,
    ILogger<WebhookSender> logger)
    : Chore(setup, Pause, logger)
{
    /// <summary>A receiver that never answers holds each call until the timeout, and must not hold every place.</summary>
    public const int MostForOneOwner = 16;

    private const int MostAtOnce = 256;

    private static readonly TimeSpan Pause = TimeSpan.FromMilliseconds(500);
    private static readonly int[] RetrySeconds = [2, 10, 60, 300, 1_800, 7_200, 18_000, 36_000];

    private readonly List<(string Owner, Task Delivery)> _calls = [];

    // A round does not wait for its calls, so a slow receiver holds up no other.
    protected override async Task RoundAsync(CancellationToken stopping)
    {
        while (await TakeNextAsync(stopping) is { } job)
        {
            _calls.Add((job.Owner, DeliverAsync(job, stopping)));
        }
    }

    private async Task<Job?> TakeNextAsync(CancellationToken stopping)
    {
        _calls.RemoveAll(call => call.Delivery.IsCompleted);
        var busyOwners = _calls.CountBy(call => call.Owner).Where(calls => calls.Value >= MostForOneOwner).Select(calls => calls.Key);
        return _calls.Count < MostAtOnce ? await outbox.TakeDueAsync([.. busyOwners], hold: 2 * WebhookClient.Timeout, stopping) : null;
    }

    private async Task DeliverAsync(Job job, CancellationToken stopping)
    {
        try
        {
            TimeSpan? next = await CallAsync(job, stopping) is { } asked && job.WebhookAttempts <= RetrySeconds.Length
                ? TimeSpan.FromSeconds(Math.Clamp(asked.TotalSeconds, RetrySeconds[job.WebhookAttempts - 1], RetrySeconds[^1]))
                : null;
            await outbox.RescheduleAsync(job.Id, next);
        }
        catch (Exception fault) when (!Outage.Caused(fault) && !stopping.IsCancellationRequested)
        {
            Logger.WebhookFaulted(fault, job.Id, job.Owner);
        }
    }

    /// <returns>The least time that the receiver wants until the next call; null if it wants no more.</returns>
    private async Task<TimeSpan?> CallAsync(Job job, CancellationToken stopping)
    {
        var payload = new WebhookCall($"job.{job.Status.Name()}", job.FinishedAt!.Value, views.Show(job, new Caller(job.Owner)));
        var body = JsonSerializer.Serialize(payload, json.Value.SerializerOptions);
        try
        {
            var (status, retryAfter) = await client.SendAsync(new Uri(job.WebhookUrl!), $"msg_{job.Id:N}", body, stopping);
            if ((int)status is >= 200 and < 300)
            {
                Logger.WebhookDelivered(job.Id, job.Owner);
                return null;
            }

            LogFailure(job, $"The answer was {(int)status}.");
            return status == HttpStatusCode.Gone ? null : retryAfter ?? TimeSpan.Zero;
        }
        catch (Exception fault) when (!stopping.IsCancellationRequested)
        {
            LogFailure(job, fault.Message);
            return TimeSpan.Zero;
        }
    }

    private void LogFailure(Job job, string reason) =>
        Logger.WebhookFailed(job.Id, job.Owner, job.WebhookAttempts, RetrySeconds.Length + 1, reason);
}

internal static class WebhookSetup
{
    public static void AddWebhooks(this WebApplicationBuilder builder)
    {
        var settings = WebhookSettings.Read(builder.Configuration);
        builder.Services.AddSingleton(settings);
        if (settings.Secret is { Length: < WebhookSettings.LeastSecretBytes })
        {
            builder.Services.AddSingleton(new SettingDoubt(
                $"Webhooks__Secret has under {WebhookSettings.LeastSecretBytes} bytes, and may be guessed. {WebhookSettings.Advice}"));
        }

        if (settings.Secret is not null)
        {
            builder.Services
                .AddSingleton(_ => new WebhookClient(settings, Dns.GetHostAddressesAsync))
                .AddSingleton<WebhookOutbox>()
                .AddHostedService<WebhookSender>();
        }
    }
}
