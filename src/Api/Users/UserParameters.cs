using Social.Api.Http;

namespace Social.Api.Users;

/// <summary>The query parameters that the routes which return users share.</summary>
internal static class UserParameters
{
    public static readonly QueryParameter<string?> Sections = QueryParameter.List(
        "include",
        "Profile sections to load, or dotted paths in them, separated by commas: "
            + "`about,counts` or `about.bio,attributes.theme.color`."
    );
}
