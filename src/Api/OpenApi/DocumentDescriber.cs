using Microsoft.OpenApi;
using Swashbuckle.AspNetCore.SwaggerGen;

namespace Social.Api.OpenApi;

/// <summary>What the document says of the whole API: where it is, and its groups of routes.</summary>
internal sealed class DocumentDescriber : IDocumentFilter
{
    // In the order in which Swagger UI shows them, with the main job first.
    private static readonly (string Name, string Description)[] Groups =
    [
        ("Lists", "Followers, following, requests, blocks and mutes, a page at a time"),
        ("Users", "Summaries, profiles and search"),
        ("Relationships", "Checking and changing how users are related"),
        ("Suggestions", "People whom a user might follow"),
        ("Events", "What has happened, in pages and as it happens"),
        ("Import and export", "Files, for one user or for the whole graph"),
    ];

    public void Apply(OpenApiDocument document, DocumentFilterContext context)
    {
        // From /swagger/v1/swagger.json to the root, whatever prefix a proxy has put before both.
        document.Servers = [new() { Url = "../..", Description = "The server that this document came from" }];
        document.Tags = Groups
            .Select(group => new OpenApiTag { Name = group.Name, Description = group.Description })
            .ToHashSet();
    }
}
