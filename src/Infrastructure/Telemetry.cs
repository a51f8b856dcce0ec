using System.Diagnostics;
using Deblur.Infrastructure.Settings;
using Microsoft.AspNetCore.Builder;
using Microsoft.Extensions.Configuration.Memory;
using OpenTelemetry.Exporter;
using OpenTelemetry.Resources;
using OpenTelemetry.Trace;

namespace Deblur.Infrastructure;

/// <summary>Logs and traces, set up alike for every host.</summary>
internal static class Telemetry
{
    private const string SourceName = "Deblur";

    // These write whole URLs, and the query of a link is its signature.
    private static readonly string[] UrlLoggers =
        ["Microsoft.AspNetCore.Hosting.Diagnostics", "Microsoft.AspNetCore.Server.Kestrel.BadRequests"];

    public static ActivitySource Source { get; } = new(SourceName);

    public static void AddTelemetry(this WebApplicationBuilder builder, string serviceName)
    {
        builder.Configuration.Sources.Insert(0, new MemoryConfigurationSource { InitialData = LogDefaults() });
        builder.Services.PostConfigure<LoggerFilterOptions>(SilenceUrlLoggers);
        if (builder.Configuration.Text("OTEL_EXPORTER_OTLP_ENDPOINT") is null
            && builder.Configuration.Text("OTEL_EXPORTER_OTLP_TRACES_ENDPOINT") is null)
        {
            // With no listener there would be no activity, and a worker's logs would lack the request's trace id.
            ActivitySource.AddActivityListener(new ActivityListener
            {
                ShouldListenTo = source => source.Name == SourceName,
                Sample = (ref _) => ActivitySamplingResult.PropagationData,
            });
            return;
        }

        // Once here, so that a wrong value stops the start with a message.
        ApplyTraceSettings(new OtlpExporterOptions(), builder.Configuration);
        builder.Services.AddOpenTelemetry()
            .ConfigureResource(resource => resource.AddService(builder.Configuration.Text("OTEL_SERVICE_NAME") ?? serviceName))
            .WithTracing(tracing => tracing
                .AddSource(SourceName)
                .AddAspNetCoreInstrumentation(requests => requests.Filter = context => context.Request.Path.StartsWithSegments("/v1"))
                .AddOtlpExporter(exporter => ApplyTraceSettings(exporter, builder.Configuration)));
    }

    // An exporter that is added for one signal reads only the variables that are common to all of them.
    private static void ApplyTraceSettings(OtlpExporterOptions exporter, IConfiguration configuration)
    {
        const string Prefix = "OTEL_EXPORTER_OTLP_TRACES_";
        exporter.Headers = configuration.Text($"{Prefix}HEADERS") ?? exporter.Headers;
        exporter.TimeoutMilliseconds = configuration.Count($"{Prefix}TIMEOUT", exporter.TimeoutMilliseconds);
        exporter.Protocol = configuration.Text($"{Prefix}PROTOCOL") switch
        {
            null => exporter.Protocol,
            "grpc" => OtlpExportProtocol.Grpc,
            "http/protobuf" => OtlpExportProtocol.HttpProtobuf,
            _ => throw configuration.Wrong($"{Prefix}PROTOCOL", "grpc or http/protobuf"),
        };
        if (configuration.Text($"{Prefix}ENDPOINT") is { } endpoint)
        {
            exporter.Endpoint = Uri.TryCreate(endpoint, UriKind.Absolute, out var url) && url.Scheme is "http" or "https"
                ? url
                : throw configuration.Wrong($"{Prefix}ENDPOINT", "an address such as http://localhost:4318/v1/traces");
        }
    }

    private static Dictionary<string, string?> LogDefaults() => new()
    {
        ["Logging:Console:FormatterName"] = Console.IsOutputRedirected ? "json" : "simple",
        ["Logging:Console:FormatterOptions:IncludeScopes"] = Console.IsOutputRedirected.ToString(),
        ["Logging:Console:FormatterOptions:SingleLine"] = "true",
        ["Logging:Console:FormatterOptions:UseUtcTimestamp"] = Console.IsOutputRedirected.ToString(),
        ["Logging:Console:FormatterOptions:TimestampFormat"] = Console.IsOutputRedirected ? "O" : "HH:mm:ss ",
        ["Logging:LogLevel:Microsoft"] = "Warning",
        ["Logging:LogLevel:Microsoft.Hosting.Lifetime"] = "Information",
        ["Logging:LogLevel:Microsoft.Extensions.Diagnostics.HealthChecks"] = "Critical",
        ["Logging:LogLevel:Hangfire"] = "Warning",
    };

    // A rule that names a provider beats one that does not, so each provider needs its own.
    private static void SilenceUrlLoggers(LoggerFilterOptions filters)
    {
        foreach (var provider in filters.Rules.Select(rule => rule.ProviderName).Append(null).Distinct().ToList())
        {
            foreach (var category in UrlLoggers)
            {
                filters.Rules.Add(new LoggerFilterRule(provider, category, LogLevel.Warning, filter: null));
            }
        }
    }
}
