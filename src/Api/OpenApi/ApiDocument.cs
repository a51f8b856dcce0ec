using System.Reflection;
using Deblur.Api.Access;
using Deblur.Api.Jobs;
using Microsoft.AspNetCore.Http.Json;
using Microsoft.Extensions.Options;
using Microsoft.OpenApi;
using Swashbuckle.AspNetCore.SwaggerGen;

namespace Deblur.Api.OpenApi;

/// <summary>The OpenAPI document, and Swagger UI.</summary>
internal static class ApiDocument
{
    public const string Path = "/swagger";
    public const string BearerScheme = "bearer";
    public const string KeyScheme = "apiKey";

    private const string BlankFormParameter = "blankForm";

    public static void AddApiDocument(this WebApplicationBuilder builder) => builder.Services
        .AddEndpointsApiExplorer()
        .AddSingleton<ISerializerDataContractResolver>(services =>
            new JsonSerializerDataContractResolver(services.GetRequiredService<IOptions<JsonOptions>>().Value.SerializerOptions))
        .AddSwaggerGen(Configure);

    public static void UseApiDocument(this WebApplication app) => app
        .UseSwagger(swagger => swagger.PreSerializeFilters.Add((document, request) =>
        {
            if (request.Query.ContainsKey(BlankFormParameter))
            {
                JobFormSchema.Blank(document.Paths[JobViews.JobsPath].Operations![HttpMethod.Post].RequestBody!);
            }
        }))
        .UseSwaggerUI(ui =>
        {
            ui.DocumentTitle = "Deblur API";
            ui.SwaggerEndpoint($"v1/swagger.json?{BlankFormParameter}", "Deblur");
        });

    private static void Configure(SwaggerGenOptions swagger)
    {
        swagger.SwaggerDoc("v1", new OpenApiInfo
        {
            Title = "Deblur",
            Version = "1",
            Description = "Post a blurred photograph, and get a sharp one. Every error is an RFC 9457 problem with a stable code.",
        });
        swagger.AddSecurityDefinition(BearerScheme, new OpenApiSecurityScheme
        {
            Type = SecuritySchemeType.Http,
            Scheme = "bearer",
            Description = "An API key, or a JWT from the operator's identity provider. Needed only where authentication is on.",
        });
        swagger.AddSecurityDefinition(KeyScheme, new OpenApiSecurityScheme
        {
            Type = SecuritySchemeType.ApiKey,
            In = ParameterLocation.Header,
            Name = Credentials.KeyHeader,
            Description = "An API key.",
        });
        swagger.CustomSchemaIds(type => type.Name.Replace("View", "", StringComparison.Ordinal));
        swagger.UseAllOfToExtendReferenceSchemas();
        swagger.IncludeXmlComments(Assembly.GetExecutingAssembly());
        swagger.SchemaFilter<SchemaDetails>();
        swagger.OperationFilter<OperationDetails>();
    }
}
