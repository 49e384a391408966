using Microsoft.OpenApi;
using Social.Api.Events;
using Social.Api.Webhooks;
using Swashbuckle.AspNetCore.SwaggerGen;

namespace Social.Api.OpenApi;

/// <summary>Adds the request that a webhook's receiver gets, which is no route of ours.</summary>
internal sealed class WebhookDescriber : IDocumentFilter
{
    public void Apply(OpenApiDocument document, DocumentFilterContext context)
    {
        var body = context.SchemaGenerator.GenerateSchema(typeof(WebhookBody), context.SchemaRepository);
        var user = (OpenApiSchema)context.SchemaRepository.Schemas[nameof(EventUser)];
        user.Required = new HashSet<string> { "id" };
        var operation = new OpenApiOperation
        {
            OperationId = "receiveEvent",
            Summary = "An event, sent to a webhook",
            Description = "By the Standard Webhooks specification: at least once, and in order.",
            Security = [],
            Parameters =
            [
                Header("webhook-id", "The same in every attempt for one event, and never used for another."),
                Header("webhook-timestamp", "The time of this attempt, in seconds since 1970."),
                Header("webhook-signature", "For each secret, `v1,` and the HMAC-SHA256 of `id.timestamp.body`."),
            ],
            RequestBody = new OpenApiRequestBody
            {
                Required = true,
                Content = new Dictionary<string, OpenApiMediaType> { ["application/json"] = new() { Schema = body } },
            },
            Responses = new()
            {
                ["2XX"] = new OpenApiResponse { Description = "Accepted." },
                ["4XX"] = new OpenApiResponse { Description = "It is sent again later, as after any other failure." },
            },
        };
        document.Webhooks = new Dictionary<string, IOpenApiPathItem>
        {
            ["event"] = new OpenApiPathItem { Operations = new() { [HttpMethod.Post] = operation } },
        };
    }

    private static OpenApiParameter Header(string name, string description) =>
        new()
        {
            Name = name,
            In = ParameterLocation.Header,
            Required = true,
            Description = description,
            Schema = new OpenApiSchema { Type = JsonSchemaType.String },
        };
}
