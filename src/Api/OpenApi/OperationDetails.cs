using System.Text.Json;
using Deblur.Api.Errors;
using Deblur.Api.Requests;
using Deblur.Api.Uploads;
using Microsoft.OpenApi;
using Swashbuckle.AspNetCore.SwaggerGen;

namespace Deblur.Api.OpenApi;

/// <summary>Adds to each route what it reads for itself, and its errors.</summary>
internal sealed class OperationDetails : IOperationFilter
{
    public void Apply(OpenApiOperation operation, OperationFilterContext context)
    {
        var metadata = context.ApiDescription.ActionDescriptor.EndpointMetadata;
        var isUpload = $"/{context.ApiDescription.RelativePath}".StartsWith(TusRoutes.UploadsPath, StringComparison.Ordinal);
        operation.Parameters ??= [];
        foreach (var id in operation.Parameters.Where(parameter => parameter.In == ParameterLocation.Path))
        {
            id.Description = isUpload ? "The upload's id." : "The job's id.";
        }

        foreach (var (name, description, schema, location) in metadata.OfType<RequestParameter>())
        {
            operation.Parameters.Add(new OpenApiParameter { Name = name, Description = description, Schema = schema, In = location });
        }

        var codes = metadata.OfType<RouteErrors>().SelectMany(errors => errors.Codes).ToList();
        AddErrors(operation.Responses!, codes, context);
        if (codes.Contains(Problems.Unauthorized))
        {
            operation.Security = [Needs(ApiDocument.BearerScheme, context), Needs(ApiDocument.KeyScheme, context), []];
        }

        if (operation.OperationId == UploadRoutes.Create)
        {
            operation.RequestBody = JobFormSchema.RequestBody();
            Describe(operation.Responses!["200"], "The job ended within the wait.", Location);
            Describe(operation.Responses["202"], "The job was accepted, and will end with a result or a reason.", Location, RetryAfter);
            operation.Callbacks = WebhookSchema.Callbacks(context);
        }
        else if (operation.OperationId == TusRoutes.Append)
        {
            operation.RequestBody = new OpenApiRequestBody
            {
                Required = true,
                Content = new Dictionary<string, OpenApiMediaType> { [TusRoutes.PieceType] = JobFormSchema.Bytes() },
            };
        }
    }

    private static (string, string) Location => ("Location", "The job's path.");

    private static (string, string) RetryAfter => ("Retry-After", "Seconds to wait before asking again.");

    private static void AddErrors(OpenApiResponses responses, List<string> codes, OperationFilterContext context)
    {
        var problems = codes.Order().Select(code => Problem.Of(code, Problems.All[code].Meaning));
        foreach (var status in problems.GroupBy(problem => problem.Status).OrderBy(group => group.Key))
        {
            var body = new OpenApiMediaType
            {
                Schema = context.SchemaGenerator.GenerateSchema(typeof(Problem), context.SchemaRepository),
                Examples = status.ToDictionary(problem => problem.Code, Example),
            };
            var response = new OpenApiResponse { Content = new Dictionary<string, OpenApiMediaType> { [Problem.MediaType] = body } };
            var description = string.Join("\n", status.Select(problem => $"- `{problem.Code}`: {problem.Title}"));
            Describe(response, description, status.Key is 429 or 503 ? [RetryAfter] : []);
            responses[$"{status.Key}"] = response;
        }

        // Of the kernel's three formats, only the JSON has the schema.
        foreach (var (mediaType, body) in responses.Values.SelectMany(response => response.Content?.ToList() ?? []))
        {
            if (!mediaType.EndsWith("json", StringComparison.Ordinal))
            {
                var isText = mediaType.StartsWith("text/", StringComparison.Ordinal);
                body.Schema = new OpenApiSchema { Type = JsonSchemaType.String, Format = isText ? null : "binary" };
            }
        }
    }

    private static IOpenApiExample Example(Problem problem) =>
        new OpenApiExample { Value = JsonSerializer.SerializeToNode(problem, JsonSerializerOptions.Web) };

    private static void Describe(IOpenApiResponse response, string description, params (string Name, string Description)[] headers)
    {
        response.Description = description;
        ((OpenApiResponse)response).Headers = headers.Length == 0 ? null : headers.ToDictionary(
            header => header.Name,
            IOpenApiHeader (header) =>
                new OpenApiHeader { Description = header.Description, Schema = new OpenApiSchema { Type = JsonSchemaType.String } });
    }

    private static OpenApiSecurityRequirement Needs(string scheme, OperationFilterContext context) =>
        new() { [new OpenApiSecuritySchemeReference(scheme, context.Document)] = [] };
}
