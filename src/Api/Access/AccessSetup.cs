using Deblur.Api.Requests;
using Microsoft.AspNetCore.Authentication;

namespace Deblur.Api.Access;

internal static class AccessSetup
{
    private static readonly TimeSpan PreflightLifetime = TimeSpan.FromHours(1);
    private static readonly TimeSpan ClockSkew = TimeSpan.FromSeconds(30);

    // A token with an unknown key makes us ask the provider again, but no more often than this.
    private static readonly TimeSpan KeyRefreshPause = TimeSpan.FromSeconds(1);

    public static void AddAccess(this WebApplicationBuilder builder)
    {
        var settings = new AccessSettings(builder.Configuration);
        if (settings.IsLoopbackOnly)
        {
            LoopbackGuard.CheckAddresses(builder.Configuration);
        }

        builder.Services.AddSingleton(settings).AddSingleton<Credentials>().AddSingleton<TokenChecker>().AddSingleton<LinkSigner>();
        builder.Services.AddCors(cors => cors.AddDefaultPolicy(policy => policy
            .WithOrigins(settings.Origins.Contains("*") ? ["*"] : [.. settings.Origins])
            .AllowAnyMethod()
            .AllowAnyHeader()
            .WithExposedHeaders("Location", "Retry-After", "ETag", "Content-Disposition", "Content-Range", "Preference-Applied")
            .WithExposedHeaders(["WWW-Authenticate", .. ResponseHeaders.All])
            .SetPreflightMaxAge(PreflightLifetime)));

        // AddAuthentication would also bring data protection, which writes keys to disk that nothing here uses.
        builder.Services.AddAuthorization(Policies.Configure).AddAuthenticationCore(schemes =>
        {
            schemes.AddScheme<OwnerScheme>(Policies.Owner, displayName: null);
            schemes.AddScheme<OperatorScheme>(Policies.Operator, displayName: null);
            schemes.DefaultChallengeScheme = Policies.Owner;
        });

        if (settings.Jwt is var (authority, audience))
        {
            // Otherwise new keys are fetched in the background, and the token that showed the need for them is refused.
            AppContext.SetSwitch("Switch.Microsoft.IdentityModel.UpdateConfigAsBlocking", true);
            new AuthenticationBuilder(builder.Services.AddWebEncoders().AddSingleton(TimeProvider.System))
                .AddJwtBearer(jwt =>
                {
                    jwt.Authority = authority.OriginalString;
                    jwt.Audience = audience;
                    jwt.RequireHttpsMetadata = !authority.IsLoopback;
                    jwt.BackchannelTimeout = TokenChecker.ProviderTimeout;
                    jwt.RefreshInterval = KeyRefreshPause;
                    jwt.MapInboundClaims = false;
                    jwt.TokenValidationParameters.ClockSkew = ClockSkew;
                });
            builder.Services.AddSingleton<IAuthenticationConfigurationProvider, NoSchemeSettings>();
        }
    }

    private sealed class NoSchemeSettings : IAuthenticationConfigurationProvider
    {
        public IConfiguration AuthenticationConfiguration { get; } = new ConfigurationBuilder().Build();
    }
}
