using Deblur.Api.Access;
using Deblur.Api.Limits;
using Deblur.Infrastructure.Storage;
using Deblur.Infrastructure.Usage;

namespace Deblur.Api.Operations;

/// <summary>What an owner has used, and may use. Deleting a job gives back only its stored bytes.</summary>
/// <param name="Owner" example="key:alice">key:NAME, jwt:SUBJECT or anonymous.</param>
/// <param name="Jobs">Jobs that were accepted, however they ended.</param>
/// <param name="Megapixels">Of their pictures.</param>
/// <param name="ComputeSeconds">Workers' time, on the day that each job ended.</param>
/// <param name="StoredBytes" example="52428800">Of the owner's jobs and uploads now.</param>
/// <param name="Limits">Those that apply to this owner.</param>
internal sealed record UsageView(string Owner, Tally Jobs, Tally Megapixels, Tally ComputeSeconds, long StoredBytes, Allowance Limits)
{
    private const int SecondsDigits = 4;

    public static UsageView Of(OwnerUsage usage, LimitsSettings limits)
    {
        return new UsageView(
            usage.Owner,
            Sum(days => days.Sum(day => day.Jobs)),
            Sum(days => days.Sum(day => day.Pixels) / 1e6),
            Sum(days => Math.Round(days.Sum(day => day.ComputeSeconds), SecondsDigits)),
            usage.StoredBytes,
            limits.For(new Caller(usage.Owner)));

        Tally Sum(Func<IEnumerable<UsageDay>, double> total) =>
            new(total(usage.Days.Where(day => day.Day == usage.Today)), total(usage.Days));
    }
}

/// <summary>An amount over two spans of time. Days are those of UTC.</summary>
/// <param name="Today" example="12">Since midnight.</param>
/// <param name="Last30Days" example="340">Today and the 29 days before it.</param>
internal sealed record Tally(double Today, double Last30Days);

internal static class UsageRoutes
{
    public static void MapUsage(this RouteGroupBuilder owned) => owned
        .MapGet("/v1/usage", async (Caller caller, UsageReader usage, LimitsSettings limits) =>
            TypedResults.Ok(UsageView.Of(await usage.ReadAsync(caller.Owner), limits)))
        .WithName("getUsage")
        .WithTags("Service")
        .WithSummary("Get your usage and limits")
        .WithDescription("It is the same on every API instance.");
}
