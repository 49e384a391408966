using System.Globalization;
using System.Text.Json;
using System.Text.Json.Nodes;
using Microsoft.AspNetCore.WebUtilities;
using Microsoft.OpenApi;
using Social.Api.Http;
using Social.Api.Users;
using Social.Domain;
using Social.Infrastructure;
using Social.Infrastructure.Profiles;
using Swashbuckle.AspNetCore.SwaggerGen;

namespace Social.Api.OpenApi;

/// <summary>Fills in an operation from its route's <see cref="RouteDescriptions"/>.</summary>
internal sealed class OperationDescriber(SectionRegistry sections) : IOperationFilter
{
    private static readonly Refusal[] Anywhere =
    [
        Refusal.Unauthenticated,
        Refusal.TooLarge,
        Refusal.RateLimited,
        Refusal.Unavailable,
    ];

    public void Apply(OpenApiOperation operation, OperationFilterContext context)
    {
        var metadata = context.ApiDescription.ActionDescriptor.EndpointMetadata;
        operation.Parameters =
        [
            .. PathParameters(context, metadata.OfType<PathUser>().LastOrDefault() ?? PathUser.Caller),
            .. metadata.OfType<QueryParameter>().Select(parameter => Describe(parameter, context.SchemaRepository)),
            .. metadata.OfType<RequestHeader>().Select(Describe),
        ];
        if (metadata.OfType<RequestPayload>().SingleOrDefault() is { } request)
        {
            operation.RequestBody = new OpenApiRequestBody
            {
                Required = true,
                Content = Content(request.Body, context),
            };
        }

        operation.Responses = [];
        AddAnswers(operation.Responses, metadata.OfType<ResponsePayload>(), context);
        AddRefusals(operation.Responses, metadata.OfType<Refusal>().Concat(Anywhere), context);
    }

    private static void AddAnswers(
        OpenApiResponses responses,
        IEnumerable<ResponsePayload> answers,
        OperationFilterContext context
    )
    {
        foreach (var bodies in answers.GroupBy(answer => answer.Status, answer => answer.Body))
        {
            var content = bodies.OfType<Payload>().SelectMany(body => Content(body, context)).ToDictionary();
            responses[Key(bodies.Key)] = new OpenApiResponse
            {
                Description = ReasonPhrases.GetReasonPhrase(bodies.Key),
                Content = content.Count == 0 ? null : content,
            };
            if (IsGet(context) && bodies.First()?.Shape is not null)
            {
                responses[Key(StatusCodes.Status304NotModified)] = new OpenApiResponse
                {
                    Description = "The answer is still the one whose `ETag` was sent in `If-None-Match`.",
                };
            }
        }
    }

    private static void AddRefusals(
        OpenApiResponses responses,
        IEnumerable<Refusal> refusals,
        OperationFilterContext context
    )
    {
        foreach (var ofStatus in refusals.Distinct().Order().GroupBy(Problem.StatusOf))
        {
            var problems = ofStatus.Select(refusal => Problem.Of(refusal, RefusalMeanings.Of(refusal))).ToList();
            var example = JsonSerializer.Serialize(problems[0], PublicJson.Options);
            responses[Key(ofStatus.Key)] = new OpenApiResponse
            {
                Description = string.Join("\n\n", problems.Select(problem => $"`{problem.Code}`: {problem.Detail}")),
                Content = Content(new Payload(typeof(Problem), example, [Problem.ContentType]), context),
            };
        }
    }

    private static string Key(int status) => status.ToString(CultureInfo.InvariantCulture);

    private static bool IsGet(OperationFilterContext context) => context.ApiDescription.HttpMethod == HttpMethods.Get;

    private static IEnumerable<OpenApiParameter> PathParameters(OperationFilterContext context, PathUser user) =>
        context
            .ApiDescription.RelativePath!.Split('/')
            .Where(part => part.StartsWith('{'))
            .Select(part => DescribePathParameter(part.Trim('{', '}'), user));

    private static OpenApiParameter DescribePathParameter(string name, PathUser user)
    {
        var (description, example) = name switch
        {
            "name" => ("The section's name.", "karma"),
            "user" => (user.Description, user.Example),
            "target" or "follower" => ("The other user's id or `@handle`.", "3"),
            "from" => ("The other user's id or `@handle`.", Examples.Follower),
            _ => throw new ArgumentException($"The path parameter '{name}' needs a description here.", nameof(name)),
        };
        return new OpenApiParameter
        {
            Name = name,
            In = ParameterLocation.Path,
            Required = true,
            Schema = new OpenApiSchema { Type = JsonSchemaType.String },
            Description = description,
            Example = example,
        };
    }

    private static Dictionary<string, OpenApiMediaType> Content(Payload payload, OperationFilterContext context) =>
        payload.ContentTypes.ToDictionary(type => type, type => Media(payload, type, context));

    private static OpenApiMediaType Media(Payload payload, string contentType, OperationFilterContext context)
    {
        if (payload.Shape is null)
        {
            // Generated clients hand on binary content as a stream, and take any other string for JSON.
            var format = contentType == payload.TypedAs ? null : "binary";
            return new OpenApiMediaType
            {
                Schema = new OpenApiSchema { Type = JsonSchemaType.String, Format = format },
                Example = payload.Example,
                Extensions = payload.Item is null ? null : ItemSchema(payload.Item, context),
            };
        }

        return new OpenApiMediaType
        {
            Schema = context.SchemaGenerator.GenerateSchema(payload.Shape, context.SchemaRepository),
            Example = JsonNode.Parse(payload.Example ?? "null"),
        };
    }

    // OpenAPI 3.1 has no word for the JSON values inside a stream.
    private static Dictionary<string, IOpenApiExtension> ItemSchema(Type item, OperationFilterContext context)
    {
        var schema = (OpenApiSchemaReference)context.SchemaGenerator.GenerateSchema(item, context.SchemaRepository);
        var reference = new JsonObject { ["$ref"] = schema.Reference.ReferenceV3 };
        return new() { ["x-item-schema"] = new JsonNodeExtension(reference) };
    }

    private static OpenApiParameter Describe(RequestHeader header) =>
        new()
        {
            Name = header.Name,
            In = ParameterLocation.Header,
            Schema = new OpenApiSchema { Type = JsonSchemaType.String },
            Description = header.Description,
        };

    // Named, so that a generated client has one type for the choices, and not one for each route.
    private static IOpenApiSchema SchemaOf(QueryParameter parameter, SchemaRepository schemas)
    {
        if (parameter.SchemaName is not { } name)
        {
            return parameter.Schema;
        }

        schemas.Schemas.TryAdd(name, parameter.Schema);
        return new OpenApiSchemaReference(name);
    }

    private OpenApiParameter Describe(QueryParameter parameter, SchemaRepository schemas) =>
        new()
        {
            Name = parameter.Name,
            In = ParameterLocation.Query,
            Schema = SchemaOf(parameter, schemas),
            Example = parameter.Example,
            Description =
                parameter.Name == UserParameters.Sections.Name
                    ? WithSectionNames(parameter.Description)
                    : parameter.Description,
        };

    private string WithSectionNames(string description)
    {
        var names = string.Join(", ", sections.All.Select(section => $"`{section.Name}`"));
        return $"{description} The sections are {names}.";
    }
}
