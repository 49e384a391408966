namespace Social.Api.Tests.Privacy;

internal enum Guard
{
    /// <summary>Shows the owner's summary and included sections, as the whole answer.</summary>
    OneUser,

    /// <summary>Shows them among the items of a look-up.</summary>
    Batch,

    /// <summary>Shows them among the items of a list or search.</summary>
    Listing,
    Lists,
    Owner,
    Admin,
}

/// <param name="Path">With <c>{0}</c> for the owner's id.</param>
internal sealed record ReadRoute(string Pattern, string Path, Guard Guard);

/// <summary>A row for every read route. A route that has none fails <see cref="VisibilityTableTests"/>.</summary>
internal static class ReadRoutes
{
    private const string Sections = "include=about,links,attributes,counts,knownFollowers,insights,settings";

    public static readonly ReadRoute[] All =
    [
        new("users/{user}", $"users/{{0}}?{Sections}", Guard.OneUser),
        new("users/", $"users?ids={{0}}&{Sections}", Guard.Batch),
        new("users/", $"users?q={{0}}&{Sections}", Guard.Listing),
        new("users/", $"users?q={{0}}&sort=relevance&{Sections}", Guard.Listing),
        new("users/{user}/followers", $"users/hub/followers?{Sections}", Guard.Listing),
        new("users/{user}/followers", "users/{0}/followers?total=true&limit=1", Guard.Lists),
        new("users/{user}/followers", "users/{0}/followers?total=true&mutual=true&sort=handle", Guard.Lists),
        new("users/{user}/following", "users/{0}/following?total=true", Guard.Lists),
        new("users/{user}/followers/ids", "users/{0}/followers/ids?total=true&limit=1", Guard.Lists),
        new("users/{user}/following/ids", "users/{0}/following/ids?total=true", Guard.Lists),
        new("users/{user}/relationships", "users/{0}/relationships?ids={0}", Guard.Owner),
        Own("requests"),
        Own("requests/sent"),
        Own("blocks"),
        Own("mutes"),
        Own("followers/export"),
        Own("following/export"),
        Own("blocks/export"),
        Own("mutes/export"),
        Own("suggestions"),
        Own("export"),
        Own("events"),
        Own("events/stream"),
        new("events/stream", "events/stream", Guard.Admin),
        new("webhooks", "webhooks", Guard.Admin),
    ];

    private static ReadRoute Own(string route) => new($"users/{{user}}/{route}", $"users/{{0}}/{route}", Guard.Owner);
}
