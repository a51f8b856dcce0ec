using System.Security.Cryptography;
using System.Text;

namespace Deblur.Service.Tests.Http;

[Collection(nameof(Services))]
public class AccessTests(Services services)
{
    private static readonly string[] ReadRoutes =
        ["", "/events", "/result", "/original", "/kernel", "/field", "/mask", "/result?preview=true", "/original?thumbnail=true"];

    [Theory, BothStores]
    public async Task A_key_is_needed_and_may_come_in_either_header(Store store)
    {
        var service = await services.OnAsync(store);
        var key = service.NewKey();

        (await service.Stranger.GetAsync("/v1/jobs", ("X-Api-Key", key))).Expect(OK);
        (await service.Stranger.GetAsync("/v1/jobs", ("Authorization", $"bearer {key}"))).Expect(OK);
        var keyless = await service.Stranger.PostAsync(Jobs.Quick);
        Assert.Equal("Bearer", keyless.IsProblem(Unauthorized, "unauthorized").Headers["WWW-Authenticate"]);
        (await service.Stranger.GetAsync("/V1/JOBS/")).IsProblem(Unauthorized, "unauthorized");
        foreach (var wrong in new[] { key + "x", key.ToUpperInvariant(), RunningService.AdminKey, "a.b.c" })
        {
            (await new ApiClient(service.Url, wrong).GetAsync("/v1/jobs")).IsProblem(Unauthorized, "unauthorized");
        }
    }

    [Theory, BothStores]
    public async Task Anothers_job_is_404_on_every_route(Store store)
    {
        var service = await services.OnAsync(store);
        var (owner, other) = (service.NewOwner(), service.NewOwner());
        var job = await owner.RunAsync(Jobs.Quick);

        Answer[] answers =
        [
            .. await Task.WhenAll(ReadRoutes.Select(route => other.GetAsync(job.Path + route))),
            await other.CancelAsync(job),
            await other.DeleteAsync(job),
            await other.PostAsync(Form.Of(Jobs.Picture(64, 64)).With("kernelFrom", job.Id)),
            await other.PostAsync(new Form().With("imageFrom", job.Id)),
            await other.GetAsync($"/v1/results.zip?jobs={job.Id}"),
            await other.GetAsync($"/v1/results.link?jobs={job.Id}"),
        ];

        Assert.Empty(await other.ListAsync());
        (await owner.DeleteAsync(job)).Expect(NoContent);
        var forNobodys = (await other.GetAsync(job.Path)).IsProblem(NotFound, "not_found");
        Assert.All(answers, answer => Assert.Equal((NotFound, forNobodys.Text), (answer.Status, answer.Text)));
    }

    [Theory, BothStores]
    public async Task A_token_from_the_identity_provider_makes_its_subject_the_owner(Store store)
    {
        var (service, identity) = (await services.OnAsync(store), services.Identity);
        var key = service.NewKey();
        await new ApiClient(service.Url, key).RunAsync(Jobs.Quick);
        var sameNameAsKey = key.Replace("secret-key-", "owner");
        using var otherKey = RSA.Create(2048);

        var job = await With(identity.Token(sameNameAsKey)).RunAsync(Jobs.Quick);

        Assert.Equal([job.Id], await With(identity.Token(sameNameAsKey, minutesLeft: 5)).ListAsync());
        Assert.Equal($"jwt:{sameNameAsKey}", (string?)(await With(identity.Token(sameNameAsKey)).GetAsync("/v1/owner")).Json["owner"]);
        Assert.Equal($"key:{sameNameAsKey}", (string?)(await With(key).GetAsync("/v1/owner")).Json["owner"]);
        (await With(identity.Token("somebody else")).GetAsync(job.Path)).IsProblem(NotFound, "not_found");
        (string Token, string Reason)[] wrong =
        [
            (identity.Token("a", audience: "another service"), "is for another audience"),
            (identity.Token("a", issuer: "another issuer"), "is from another issuer"),
            (identity.Token("a", minutesLeft: -2), "has expired"),
            (identity.Token("a", key: otherKey), "is not signed with a key of the identity provider"),
            (identity.Token(subject: null), "has no subject"),
        ];
        foreach (var (token, reason) in wrong)
        {
            var refusal = (await With(token).GetAsync("/v1/jobs")).IsProblem(Unauthorized, "unauthorized", reason);
            Assert.Equal($"Bearer error=\"invalid_token\", error_description=\"The token {reason}.\"", refusal.Headers["WWW-Authenticate"]);
            await Eventually.TrueAsync(() => service.Deployment.Log.Contains($"A token was refused: The token {reason}"));
            Assert.DoesNotContain(token, service.Deployment.Log);
        }

        ApiClient With(string token) => new(service.Url, token);
    }

    [Fact]
    public async Task While_the_identity_provider_gives_no_keys_tokens_get_503_and_a_new_key_works_at_once()
    {
        await using var identity = await IdentityProvider.StartAsync();
        await using var service = Deployment.Embedded(
            ("Auth__Jwt__Authority", identity.Url), ("Auth__Jwt__Audience", IdentityProvider.Audience), ("Auth__Keys__alice", "her-key"));
        identity.IsAway = true;
        var api = await service.StartApiAsync();
        var client = new ApiClient(api.Url, identity.Token("bob"));

        (await client.GetAsync("/v1/jobs")).IsProblem(ServiceUnavailable, "identity_provider_unavailable");
        await api.LoggedAsync("Auth__Jwt__Authority is wrong or does not answer");
        (await new ApiClient(api.Url, "her-key").GetAsync("/v1/jobs")).Expect(OK);
        (await new ApiClient(api.Url, "a-wrong-key").GetAsync("/v1/jobs")).IsProblem(Unauthorized, "unauthorized");

        identity.IsAway = false;
        await Eventually.TrueAsync(async () => (await client.GetAsync("/v1/jobs")).Status == OK);
        identity.RotateKey();
        client = new ApiClient(api.Url, identity.Token("bob"));
        (await client.GetAsync("/v1/jobs")).Expect(OK);
        identity.IsAway = true;
        (await client.GetAsync("/v1/jobs")).Expect(OK);
    }

    [Theory, BothStores]
    public async Task A_link_reads_its_own_job_on_any_instance_and_does_nothing_else(Store store)
    {
        var service = await services.OnAsync(store);
        var (owner, anybody) = (service.NewOwner(), new ApiClient(service.OtherUrl));
        var (job, sibling) = (await owner.RunAsync(Jobs.Quick), await owner.RunAsync(Jobs.Quick));
        var query = job.Link("self")[job.Path.Length..];

        foreach (var link in job.Json["links"]!.AsObject())
        {
            (await anybody.GetAsync((string)link.Value!)).Expect(OK);
        }

        Assert.Equal(job.Json["links"]!.ToJsonString(), (await anybody.GetAsync(job.Link("self"))).Json["links"]!.ToJsonString());
        Answer[] refused =
        [
            await anybody.GetAsync(sibling.Path + query),
            await anybody.GetAsync($"/v1/jobs{query}&id={job.Id}"),
            await anybody.GetAsync(job.Path + query.Replace("token=1", "token=2")),
            await anybody.GetAsync(job.Path + query[..^1]),
            await anybody.SendAsync(HttpMethod.Delete, job.Path + query),
            await anybody.SendAsync(HttpMethod.Post, $"{job.Path}/cancel{query}"),
            await anybody.SendAsync(HttpMethod.Post, $"/v1/jobs{query}", Jobs.Quick.ToContent()),
        ];
        Assert.All(refused, answer => answer.IsProblem(Unauthorized, "invalid_link"));
    }

    [Theory, BothStores]
    public async Task The_operators_routes_need_the_admin_key(Store store)
    {
        var service = await services.OnAsync(store);
        var owner = service.NewOwner();
        var browser = ("Authorization", $"Basic {Convert.ToBase64String(Encoding.UTF8.GetBytes($"anybody:{RunningService.AdminKey}"))}");

        foreach (var path in new[] { "/metrics", "/hangfire", "/hangfire/jobs/succeeded" })
        {
            (await service.Stranger.GetAsync(path)).IsProblem(Unauthorized, "unauthorized");
            (await owner.GetAsync(path)).IsProblem(Forbidden, "forbidden");
            (await service.Admin.GetAsync(path)).Expect(OK);
            (await service.Stranger.GetAsync(path, browser)).Expect(OK);
        }

        foreach (var path in new[] { "/health/live", "/health/ready", "/swagger/index.html" })
        {
            (await service.Stranger.GetAsync(path)).Expect(OK);
        }
    }

    [Theory, BothStores]
    public async Task Only_a_listed_origin_may_read_answers_errors_included(Store store)
    {
        var client = (await services.OnAsync(store)).Stranger;
        (string, string)[] asking =
            [("Access-Control-Request-Method", "POST"), ("Access-Control-Request-Headers", "authorization,prefer")];

        var welcome = await client.SendAsync(HttpMethod.Options, "/v1/jobs", null, [("Origin", RunningService.Origin), .. asking]);
        var foreign = await client.SendAsync(HttpMethod.Options, "/v1/jobs", null, [("Origin", "https://other.example"), .. asking]);
        var refusal = await client.GetAsync("/v1/jobs", ("Origin", RunningService.Origin));

        Assert.Equal(RunningService.Origin, welcome.Expect(NoContent).Headers["Access-Control-Allow-Origin"]);
        Assert.DoesNotContain("Access-Control-Allow-Origin", foreign.Headers.Keys);
        Assert.Contains("Retry-After", refusal.Expect(Unauthorized).Headers["Access-Control-Expose-Headers"]);
    }
}
