using System.Text.RegularExpressions;
using Deblur.Api;
using Deblur.Infrastructure.Hosting;
using Deblur.Infrastructure.Storage;
using Hangfire.Logging;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Routing;
using Microsoft.Extensions.DependencyInjection;

namespace Deblur.Service.Tests.Http;

[Collection(nameof(Services))]
public sealed class EndpointTests(Services services) : IDisposable
{
    private static readonly string[] Public = ["/v1/methods", "/v1/version", "/health/live", "/health/ready"];

    [Fact]
    public async Task Every_endpoint_but_a_few_refuses_a_stranger_and_one_that_names_no_policy_refuses_everybody()
    {
        string[] settings =
        [
            $"--ConnectionStrings:Postgres={await services.Postgres.CreateDatabaseAsync()}",
            "--Auth:Keys:alice=her-key", "--Auth:AdminKey=admin-key", "--Logging:LogLevel:Default=None", "--Deblur:WarmUp=false",
        ];
        await using var app = ServiceHost.Build(settings, ApiHost.Name, "http://127.0.0.1:0", ApiHost.Build);
        app.MapGet("/v1/forgotten", () => "secret");
        await app.Services.GetRequiredService<DatabaseSetup>().TryAsync();
        await app.StartAsync();
        var url = new Uri(app.Urls.Single());
        var (stranger, owner) = (new ApiClient(url), new ApiClient(url, "her-key"));
        var job = await owner.SubmitAsync(Jobs.Quick);
        var requests = ((IEndpointRouteBuilder)app).DataSources.SelectMany(source => source.Endpoints).Cast<RouteEndpoint>()
            .SelectMany(endpoint => (endpoint.Metadata.GetMetadata<HttpMethodMetadata>()?.HttpMethods ?? ["GET", "POST"]).Select(method =>
                (Method: HttpMethod.Parse(method), Path: Regex.Replace(endpoint.RoutePattern.RawText!, "{.*}", job.Id))))
            .ToList();

        Assert.Contains((HttpMethod.Delete, job.Path), requests);
        foreach (var (method, path) in requests)
        {
            var answer = await stranger.SendAsync(method, path);
            var expected = method == HttpMethod.Options ? NoContent : Public.Contains(path) ? OK : Unauthorized;
            Assert.Equal((method, path, expected), (method, path, answer.Status));
            if (method != HttpMethod.Get && method != HttpMethod.Head && expected == Unauthorized)
            {
                (await stranger.SendAsync(method, path + job.Link("self")[job.Path.Length..])).Expect(Unauthorized);
            }
        }

        foreach (var client in new[] { owner, new ApiClient(url, "admin-key") })
        {
            (await client.GetAsync("/v1/forgotten")).IsProblem(Unauthorized, "unauthorized");
        }

        (await stranger.GetAsync("/v1/nothing")).IsProblem(NotFound, "not_found");
        await app.StopAsync();
    }

    // Hangfire keeps the logger of the application that ran in this process, which has been disposed of.
    public void Dispose() => LogProvider.SetCurrentLogProvider(null);
}
