using System.Security.Claims;
using Deblur.Api.Errors;
using Deblur.Infrastructure.Queue;
using Deblur.Infrastructure.Storage;

namespace Deblur.Api.Access;

/// <summary>Finds whose jobs a request may see: by its key or token, or by a link where the route is <see cref="OpenToLinks"/>.</summary>
internal sealed class OwnerScheme(AccessSettings settings, Credentials credentials, LinkSigner links, JobReader jobs, DatabaseSetup setup)
    : Scheme(setup)
{
    private string LinkToken => Context.Request.Query[LinkSigner.Parameter].ToString();

    protected override async Task<IEnumerable<Claim>?> IdentifyAsync() =>
        (settings.IsAuthenticated ? await credentials.IdentifyAsync(Context) ?? await FollowLinkAsync() : Caller.Anonymous)?.ToClaims();

    protected override Task<DeblurException> RefuseAsync()
    {
        var refusal = new DeblurException(
            Problems.Unauthorized, "A valid key or token is needed. Send it as 'Authorization: Bearer …', or a key as 'X-Api-Key: …'.");
        if (LinkToken.Length > 0)
        {
            refusal = new(
                Problems.InvalidLink,
                "The link has expired, or does not allow this. Get the job with a key or token, and use its new links.");
        }
        else if (Context.Features.Get<RefusedToken>() is { Reason: var reason })
        {
            Context.Response.Headers.WWWAuthenticate = $"Bearer error=\"invalid_token\", error_description=\"{reason}\"";
            refusal = new(Problems.Unauthorized, $"{reason} Get a new token from the identity provider.");
        }
        else if (Credentials.BearerIn(Context.Request) is not null)
        {
            Context.Response.Headers.WWWAuthenticate = "Bearer error=\"invalid_token\"";
        }

        return Task.FromResult(refusal);
    }

    private async Task<Caller?> FollowLinkAsync() =>
        LinkToken.Length > 0
        && Context.GetEndpoint()?.Metadata.GetMetadata<OpenToLinks>()?.JobsIn(Context.Request) is [var first, ..] ids
        && links.Check(ids, LinkToken) is { } expiry
            ? new Caller(await jobs.OwnerOfAsync(first) ?? throw Problems.NoSuchJob(first), expiry)
            : null;
}
