using Microsoft.AspNetCore.Http;

namespace Deblur.Service.Tests.Buckets;

/// <summary>Against a mock, since MinIO gives none of the answers that other stores and their proxies do.</summary>
[Collection(nameof(Outages))]
public class DeletionTests(Services services)
{
    // The first digit of a key chooses the answer. Keys are swept in order, so those that stay come first.
    private const char Locked = '1';
    private const char BehindBrokenProxy = '2';
    private const char Unanswered = '3';
    private const char MissingAsAtGoogle = '4';
    private const char MissingWithNoCode = '5';
    private const char Present = '6';

    private volatile bool _mended;

    [Fact]
    public async Task A_missing_object_counts_as_deleted_and_one_that_stays_is_reported_and_holds_up_no_other()
    {
        await using var store = await LoopbackServer.StartAsync(AnswerAsync);
        await using var service = await Deployment.OnPostgresAsync(
            services.Postgres,
            ("Storage__S3__Bucket", "pictures"),
            ("Storage__S3__ServiceUrl", store.Url),
            ("Storage__S3__AccessKey", "access"),
            ("Storage__S3__SecretKey", "secret"));
        var api = await service.StartApiAsync();
        var client = new ApiClient(api.Url);

        // More locked objects than the sweeper takes at once.
        var kinds = new string(Locked, 20) + BehindBrokenProxy + Unanswered + MissingAsAtGoogle + MissingWithNoCode + Present;
        var rows = kinds.Select(kind => $"('{kind}{Guid.NewGuid().ToString("N")[1..]}', 'Result', 1, 'image/png')");
        await service.SqlAsync($"INSERT INTO file_objects (key, role, length, media_type) VALUES {string.Join(',', rows)}");

        await Eventually.TrueAsync(async () => await KindsLeftAsync() is string left && left == kinds[..^3]);
        await Eventually.TrueAsync(async () => (await client.GetAsync("/metrics")).Text.Contains("deblur_objects_undeletable 22\n"));
        Assert.Equal("Degraded", (await client.GetAsync("/health/ready")).Expect(OK).Text);
        Assert.Contains("AccessDenied", Assert.Single(api.Log.Split('\n'), line => line.Contains("should be deleted")));

        _mended = true;
        await Eventually.TrueAsync(async () => (await client.GetAsync("/health/ready")).Text == "Healthy");
        Assert.Equal(DBNull.Value, await KindsLeftAsync());

        Task<object?> KindsLeftAsync() => service.SqlAsync("SELECT string_agg(left(key::text, 1), '' ORDER BY key) FROM file_objects");
    }

    private static Task RefuseAsync(HttpResponse response, int status, string code)
    {
        response.StatusCode = status;
        return response.WriteAsync($"<Error><Code>{code}</Code><Message>{code}</Message></Error>");
    }

    private async Task AnswerAsync(HttpContext context)
    {
        var (request, response) = (context.Request, context.Response);
        if (HttpMethods.IsGet(request.Method))
        {
            var prefix = request.Query["prefix"].ToString();
            var found = prefix.StartsWith(BehindBrokenProxy) ? $"<Contents><Key>{prefix}</Key></Contents>" : "";
            await response.WriteAsync($"<ListBucketResult>{found}</ListBucketResult>");
            return;
        }

        switch (_mended ? Present : Path.GetFileName(request.Path.Value!)[0])
        {
            case Locked:
                await RefuseAsync(response, StatusCodes.Status403Forbidden, "AccessDenied");
                break;
            case Unanswered:
                context.Abort();
                break;
            case MissingAsAtGoogle:
                await RefuseAsync(response, StatusCodes.Status404NotFound, "NoSuchKey");
                break;
            case MissingWithNoCode or BehindBrokenProxy:
                response.StatusCode = StatusCodes.Status404NotFound;
                break;
            default:
                response.StatusCode = StatusCodes.Status204NoContent;
                break;
        }
    }
}
