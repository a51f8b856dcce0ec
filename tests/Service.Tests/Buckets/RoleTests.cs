using System.Web;
using Microsoft.AspNetCore.Http;

namespace Deblur.Service.Tests.Buckets;

/// <summary>One mock plays both the token service and the bucket.</summary>
[Collection(nameof(Outages))]
public class RoleTests(Services services)
{
    private const string Role = "arn:aws:iam::000000000000:role/deblur";
    private const string RolesKey = "THE-ROLES-KEY";
    private const string RolesToken = "the-roles-token";

    [Theory]
    [InlineData("Worker", "AssumeRoleWithWebIdentity")]
    [InlineData("Api", "AssumeRole")]
    public async Task The_bucket_is_called_with_the_credentials_of_an_assumed_role(string project, string action)
    {
        await using var mock = await LoopbackServer.StartAsync(context => AnswerAsync(context, action));
        await using var service = await Deployment.OnPostgresAsync(services.Postgres, OnlyTo(mock));
        var (token, profiles) = (Path.Combine(service.DataDirectory, "token"), Path.Combine(service.DataDirectory, "credentials"));
        await File.WriteAllTextAsync(token, "a-service-accounts-token");
        await File.WriteAllTextAsync(profiles, $"""
            [source]
            aws_access_key_id = THE-SOURCE-KEY
            aws_secret_access_key = a-secret
            [deblur]
            role_arn = {Role}
            source_profile = source
            """);
        (string, string)[] credentials = action == "AssumeRole"
            ? [("AWS_SHARED_CREDENTIALS_FILE", profiles), ("AWS_PROFILE", "deblur")]
            : [("AWS_WEB_IDENTITY_TOKEN_FILE", token), ("AWS_ROLE_ARN", Role)];

        // A home of its own keeps it from the developer's ~/.aws.
        var process = await service.Launch(project, [("HOME", service.DataDirectory), .. credentials]).ListeningAsync();

        Assert.True((await new ApiClient(process.Url).GetAsync("/health/ready")).Status == OK, process.Log);
        var assumed = HttpUtility.ParseQueryString(mock.Requests.First().Text);
        Assert.Equal((action, Role), (assumed["Action"], assumed["RoleArn"]));
        var listing = mock.Requests.Last(request => request.Path.StartsWith("/pictures", StringComparison.Ordinal));
        Assert.Contains($"Credential={RolesKey}/", listing.Headers.Authorization.ToString());
        Assert.Equal(RolesToken, listing.Headers["x-amz-security-token"]);
        Assert.All(mock.Requests, request => Assert.Equal(new Uri(mock.Url).Authority, request.Headers.Host));
    }

    // The mock is also the proxy for every other host, so no request can leave the machine, whatever the SDK makes of these.
    private static (string, string)[] OnlyTo(LoopbackServer mock) =>
    [
        ("Storage__S3__Bucket", "pictures"), ("Storage__S3__ServiceUrl", mock.Url),
        ("AWS_ENDPOINT_URL_STS", mock.Url), ("AWS_REGION", "us-east-1"), ("AWS_EC2_METADATA_DISABLED", "true"),
        ("http_proxy", mock.Url), ("https_proxy", mock.Url), ("no_proxy", "127.0.0.1"),
        ("HTTP_PROXY", mock.Url), ("HTTPS_PROXY", mock.Url), ("NO_PROXY", "127.0.0.1"),
    ];

    private static Task AnswerAsync(HttpContext context, string action) => context.Response.WriteAsync(
        HttpMethods.IsGet(context.Request.Method) ? "<ListBucketResult></ListBucketResult>" : $"""
            <{action}Response xmlns="https://sts.amazonaws.com/doc/2011-06-15/"><{action}Result><Credentials>
              <AccessKeyId>{RolesKey}</AccessKeyId><SecretAccessKey>a-secret</SecretAccessKey>
              <SessionToken>{RolesToken}</SessionToken><Expiration>{DateTime.UtcNow.AddHours(1):s}Z</Expiration>
            </Credentials></{action}Result></{action}Response>
            """);
}
