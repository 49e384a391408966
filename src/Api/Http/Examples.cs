using Social.Domain.Entities;

namespace Social.Api.Http;

/// <summary>The examples in the OpenAPI document.</summary>
internal static class Examples
{
    public const string SummaryMembers = """
        "id": "42", "handle": "River_Otter", "displayName": "River Otter", "avatarUrl": null,
        "verified": false, "private": false,
        "viewer": { "following": true, "followedBy": false, "requested": false, "requestedBy": false,
        "blocking": false, "muting": false }
        """;

    public const string User = $$"""{ {{SummaryMembers}} }""";

    public const string UserWithProfile = $$"""
        { {{SummaryMembers}},
          "profile": { "about": { "bio": "Mostly underwater." }, "counts": { "followers": 310, "following": 12 } },
          "omitted": { "settings": "hidden" } }
        """;

    public const string Users = $$"""{ "items": [{{User}}], "missing": ["@nobody"] }""";

    public const string UserBody = """
        { "handle": "the.river.otter", "displayName": "River Otter",
          "about": { "bio": "Mostly underwater.", "website": "https://example.org" },
          "links": [{ "label": "Blog", "url": "https://example.org/blog" }],
          "attributes": { "theme": { "color": "teal" }, "level": 7 } }
        """;

    public const string UserPatch = """{ "about": { "bio": "Back on land." }, "attributes": { "level": 8 } }""";

    /// <summary>Follows the demo's visitor, so that accepting them succeeds.</summary>
    public const string Follower = "4";

    public const string Cursor = "AQjed4oPn0AAAAAAKnc5t2Ll0ZQf";

    public static string Page(EdgeRow row)
    {
        var end = row.EndName is null ? "" : $", \"{row.EndName}\": null";
        return $$"""
            { "items": [{ {{SummaryMembers}}, "{{row.DateName}}": "2026-03-01T12:00:00.000000Z"{{end}} }],
              "nextCursor": "{{Cursor}}" }
            """;
    }
}
