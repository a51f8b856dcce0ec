using System.Net.Mime;
using Deblur.Api.Webhooks;
using Deblur.Imaging.Options;
using Microsoft.OpenApi;
using Swashbuckle.AspNetCore.SwaggerGen;

namespace Deblur.Api.OpenApi;

/// <summary>The call to a job's webhook, as a callback of the request that makes the job.</summary>
internal static class WebhookSchema
{
    public static Dictionary<string, IOpenApiCallback> Callbacks(OperationFilterContext context)
    {
        var callback = new OpenApiCallback();
        callback.AddPathItem(
            RuntimeExpression.Build($"{{$request.body#/{JobOptions.WebhookUrl.Name}}}"),
            new OpenApiPathItem { Operations = new() { [HttpMethod.Post] = Call(context) } });
        return new() { ["jobEnded"] = callback };
    }

    private static OpenApiOperation Call(OperationFilterContext context) => new()
    {
        Summary = "The webhook",
        Description = "Made when the job ends, however it ends, and signed as Standard Webhooks specifies. It can arrive twice.",
        Parameters =
        [
            Header("webhook-id", "The same in every attempt for one job."),
            Header("webhook-timestamp", "When this attempt was made, in seconds since 1970."),
            Header("webhook-signature", "v1, then the base64 HMAC-SHA256 of ID.TIMESTAMP.BODY under the operator's secret."),
        ],
        RequestBody = new OpenApiRequestBody
        {
            Required = true,
            Content = new Dictionary<string, OpenApiMediaType>
            {
                [MediaTypeNames.Application.Json] =
                    new() { Schema = context.SchemaGenerator.GenerateSchema(typeof(WebhookCall), context.SchemaRepository) },
            },
        },
        Responses = new OpenApiResponses
        {
            ["2XX"] = new OpenApiResponse { Description = $"Delivered, if it comes within {WebhookClient.Timeout.TotalSeconds} s." },
            ["410"] = new OpenApiResponse { Description = "The call is not made again." },
            ["default"] = new OpenApiResponse { Description = "The call is made again later, and no sooner than Retry-After asks." },
        },
    };

    private static OpenApiParameter Header(string name, string description) => new()
    {
        Name = name,
        In = ParameterLocation.Header,
        Required = true,
        Description = description,
        Schema = new OpenApiSchema { Type = JsonSchemaType.String },
    };
}
