using Microsoft.AspNetCore.Authentication;

namespace Deblur.Api.Access;

internal static class AccessSetup
{
    private static readonly TimeSpan PreflightLifetime = TimeSpan.FromHours(1);
    private static readonly TimeSpan ClockSkew = TimeSpan.FromSeconds(30);

    public static void AddAccess(this WebApplicationBuilder builder)
    {
        var settings = new AccessSettings(builder.Configuration);
        if (settings.IsLoopbackOnly)
        {
            LoopbackGuard.CheckAddresses(builder.Configuration);
        }

        builder.Services.AddSingleton(settings).AddSingleton<Credentials>().AddSingleton<TokenChecker>().AddSingleton<LinkSigner>();
        builder.Services.AddCors(cors => cors.AddDefaultPolicy(policy => policy
            .WithOrigins([.. settings.Origins])
            .AllowAnyMethod()
            .AllowAnyHeader()
            .WithExposedHeaders("Location", "Retry-After", "ETag", "Content-Disposition", "Content-Range", "Preference-Applied")
            .SetPreflightMaxAge(PreflightLifetime)));

        if (settings.Jwt is var (authority, audience))
        {
            // AddAuthentication would also bring data protection, which writes keys to disk that nothing here uses.
            new AuthenticationBuilder(builder.Services.AddAuthenticationCore().AddWebEncoders().AddSingleton(TimeProvider.System))
                .AddJwtBearer(jwt =>
                {
                    jwt.Authority = authority.OriginalString;
                    jwt.Audience = audience;
                    jwt.RequireHttpsMetadata = !authority.IsLoopback;
                    jwt.BackchannelTimeout = TokenChecker.ProviderTimeout;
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
