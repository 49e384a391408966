using System.Text.Json.Nodes;
using Microsoft.OpenApi;
using Social.Api.Lists;
using Social.Api.Users;
using Social.Domain.Entities;
using Social.Domain.Relationships;
using Social.Domain.Users;
using Social.Infrastructure;
using Social.Infrastructure.Profiles;
using Social.Infrastructure.Profiles.Sections;
using Social.Infrastructure.Users;
using Swashbuckle.AspNetCore.SwaggerGen;

namespace Social.Api.OpenApi;

/// <summary>What the C# types cannot say about their JSON.</summary>
internal sealed class SchemaDescriber(SectionRegistry sections) : ISchemaFilter
{
    /// <summary>A generic type is named after its argument, as in <c>FollowItemPage</c>.</summary>
    public static string NameOf(Type type)
    {
        if (EdgeItems.RowOf(type) is { } row)
        {
            return row.Name;
        }

        return string.Concat(type.GenericTypeArguments.Select(NameOf)) + type.Name.Split('`')[0];
    }

    public void Apply(IOpenApiSchema described, SchemaFilterContext context)
    {
        if (described is not OpenApiSchema schema)
        {
            return;
        }

        // Later versions may add members.
        schema.AdditionalPropertiesAllowed = true;
        var type = context.Type;
        var neverNull = NeverNull(schema, type);
        foreach (var member in neverNull.Select(name => schema.Properties![name]).OfType<OpenApiSchema>())
        {
            member.Type &= ~JsonSchemaType.Null;
        }

        if (type == typeof(Profile))
        {
            schema.Properties = sections.All.ToDictionary(
                section => section.Name,
                section => Describe(section, context)
            );
        }
        else if (type == typeof(ViewerFlags))
        {
            schema.Properties = ViewerJson.Flags.ToDictionary(flag => flag.Name, Describe);
            Require(schema, schema.Properties.Keys);
        }
        else if (type == typeof(JsonObject))
        {
            schema.AdditionalProperties = null;
        }
        else if (IsPartOfSection(type))
        {
            // A dotted path can leave out any member of a section.
            schema.Required = null;
        }
        else if (type.IsAssignableTo(typeof(UserBody)))
        {
            // Null resets a field, and the generator drops a member's nullability when its schema is a reference.
            schema.Properties = schema.Properties!.ToDictionary(member => member.Key, member => OrNull(member.Value));
        }
        else if (neverNull is not [])
        {
            // Every member that cannot be null is always there.
            Require(schema, neverNull);
        }

        if (EdgeItems.RowOf(type) is { } row)
        {
            DescribeRow(schema, row);
        }
    }

    private static bool IsWrittenSection(Type type) => UserDocument.Sections.Any(section => section.Shape == type);

    private static bool IsPartOfSection(Type type) =>
        IsWrittenSection(type)
        || type == typeof(Link)
        || type == typeof(SummaryShape)
        || type.Namespace == typeof(Counts).Namespace;

    private static IOpenApiSchema Describe(ProfileSection section, SchemaFilterContext context)
    {
        if (section.Shape is not { } shape)
        {
            return new OpenApiSchema { Description = "Free-form JSON." };
        }

        return context.SchemaGenerator.GenerateSchema(shape, context.SchemaRepository);
    }

    private static IOpenApiSchema Describe(ViewerFlag flag) =>
        new OpenApiSchema { Type = JsonSchemaType.Boolean, Description = flag.Meaning };

    // The shape's date is called "at", and each kind of edge has its own name for it.
    private static void DescribeRow(OpenApiSchema schema, EdgeRow row)
    {
        const string Date = "at";
        var members = schema.Properties!;
        schema.Description = row.Meaning;
        members[Date].Description = row.DateMeaning;
        schema.Properties = members.ToDictionary(
            member => member.Key == Date ? row.DateName : member.Key,
            member => member.Value
        );
        schema.Required!.Remove(Date);
        Require(schema, [row.DateName]);
        if (row.EndName is { } end)
        {
            schema.Properties[end] = new OpenApiSchema
            {
                Type = JsonSchemaType.String | JsonSchemaType.Null,
                Format = "date-time",
                Description = "When it ends, or null if it does not.",
            };
            Require(schema, [end]);
        }
    }

    private static IOpenApiSchema OrNull(IOpenApiSchema member)
    {
        if (member is not OpenApiSchemaReference)
        {
            return member;
        }

        // NSwag makes an empty class of an anyOf.
        return new OpenApiSchema { OneOf = [member, new OpenApiSchema { Type = JsonSchemaType.Null }] };
    }

    private static void Require(OpenApiSchema schema, IEnumerable<string> members) =>
        schema.Required = new SortedSet<string>(
            members.Concat(schema.Required?.ToArray() ?? []),
            StringComparer.Ordinal
        );

    // The generator lets every string and array be null.
    // A written section keeps that, because there null resets a field.
    private static string[] NeverNull(OpenApiSchema schema, Type type)
    {
        if (schema.Properties is not { Count: > 0 } members || IsWrittenSection(type))
        {
            return [];
        }

        var declared = PublicJson.Options.GetTypeInfo(type).Properties;
        return [.. declared.Where(one => !one.IsGetNullable).Select(one => one.Name).Where(members.ContainsKey)];
    }
}
