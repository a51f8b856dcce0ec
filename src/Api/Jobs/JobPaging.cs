using Deblur.Api.Requests;
using Deblur.Infrastructure.Jobs;

namespace Deblur.Api.Jobs;

/// <summary>Which page of a list of jobs a request asks for.</summary>
internal sealed record JobPaging(JobStatus? Status, Guid? OlderThan, int Limit)
{
    private static readonly RequestParameter StatusParameter = RequestParameter.Choice(
        "status", "Only jobs with this status.", [.. Enum.GetValues<JobStatus>().Select(status => status.Name())]);

    private static readonly RequestParameter LimitParameter =
        RequestParameter.Count("limit", "The most jobs on a page.", fallback: 50, max: 200);

    public static RequestParameter Cursor { get; } = RequestParameter.Text("cursor", "The value of next on the page before.");

    public static object[] Parameters => [StatusParameter, LimitParameter, Cursor];

    /// <summary>One more than a page, which shows whether another follows.</summary>
    public int ToRead => Limit + 1;

    public static JobPaging Read(HttpRequest request) => new(
        StatusParameter.ReadChoice(request) is { } name ? Enum.Parse<JobStatus>(name, ignoreCase: true) : null,
        Cursor.Read(request) is not { } cursor ? null
            : Guid.TryParse(cursor, out var id) ? id
            : throw Cursor.Wrong("the value of next from an earlier page"),
        LimitParameter.ReadCount(request));

    public string? NextAfter(List<Job> found) => found.Count > Limit ? found[Limit - 1].Id.ToString("N") : null;
}
