using System.Security.Claims;
using Deblur.Api.Errors;
using Deblur.Infrastructure.Storage;

namespace Deblur.Api.Access;

/// <summary>Lets in the admin key; and everybody, where there is neither such a key nor any authentication.</summary>
internal sealed class OperatorScheme(AccessSettings settings, Credentials credentials, DatabaseSetup setup) : Scheme(setup)
{
    protected override Task<IEnumerable<Claim>?> IdentifyAsync() => Task.FromResult<IEnumerable<Claim>?>(
        (!settings.IsAuthenticated && settings.AdminKey is null) || credentials.IsAdmin(Context.Request) ? [] : null);

    protected override async Task<DeblurException> RefuseAsync()
    {
        Context.Response.Headers.WWWAuthenticate = "Basic realm=\"Deblur\", charset=\"UTF-8\"";
        return new DeblurException(
            await credentials.IdentifyAsync(Context) is null ? Problems.Unauthorized : Problems.Forbidden,
            "This route needs the key that is set as Auth__AdminKey: as a bearer token, in X-Api-Key, or as the password in a browser.");
    }
}
