using System.Text.Json.Nodes;
using Microsoft.OpenApi;
using Social.Api.Users;
using Social.Domain.Users;
using Social.Infrastructure.Profiles;
using Social.Infrastructure.Profiles.Sections;
using Social.Infrastructure.Users;
using Swashbuckle.AspNetCore.SwaggerGen;

namespace Social.Api.OpenApi;

/// <summary>What the C# types cannot say about their JSON.</summary>
internal sealed class SchemaDescriber(SectionRegistry sections) : ISchemaFilter
{
    public void Apply(IOpenApiSchema described, SchemaFilterContext context)
    {
        if (described is not OpenApiSchema schema)
        {
            return;
        }

        // Later versions may add members.
        schema.AdditionalPropertiesAllowed = true;
        if (context.Type == typeof(Profile))
        {
            schema.Properties = sections.All.ToDictionary(
                section => section.Name,
                section => section.Shape is { } shape
                    ? context.SchemaGenerator.GenerateSchema(shape, context.SchemaRepository)
                    : new OpenApiSchema { Description = "Free-form JSON." });
        }
        else if (context.Type == typeof(JsonObject))
        {
            schema.AdditionalProperties = null;
        }
        else if (context.Type == typeof(About) || context.Type == typeof(Link) || context.Type == typeof(SummaryShape) || context.Type.Namespace == typeof(Counts).Namespace)
        {
            // A dotted path can leave out any member of a section.
            schema.Required = null;
        }
        else if (schema.Properties is { } members)
        {
            // Every member that cannot be null is always there.
            schema.Required = new SortedSet<string>(
                [.. schema.Required ?? new HashSet<string>(), .. members.Where(member => member.Value is OpenApiSchema { Type: { } type } && !type.HasFlag(JsonSchemaType.Null)).Select(member => member.Key)],
                StringComparer.Ordinal);
        }
    }
}
