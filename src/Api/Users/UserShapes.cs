using System.Text.Json.Nodes;
using Social.Domain.Users;
using Social.Infrastructure.Users;

namespace Social.Api.Users;

// The JSON of users, for the OpenAPI document. UserPresenter writes it and UserJson reads it.

/// <summary>A user's summary, with the sections that <c>include</c> named.</summary>
internal record UserResponse : SummaryShape
{
    public Profile? Profile { get; init; }

    /// <summary>The sections that were asked for and cannot be given, each with its reason.</summary>
    public Dictionary<string, Omission>? Omitted { get; init; }
}

/// <summary>The sections that <c>include</c> named. With a dotted path, a section has only that part.</summary>
internal sealed record Profile;

internal enum Omission
{
    Hidden,
    Unavailable,
}

/// <summary>Users looked up by <c>ids</c>, or a page of search results.</summary>
internal sealed record UsersResponse
{
    public required UserResponse[] Items { get; init; }

    /// <summary>With <c>ids</c>: the names that found nobody, as they were sent.</summary>
    public string[]? Missing { get; init; }

    /// <summary>With <c>q</c>: the cursor of the next page, or null at the end.</summary>
    public string? NextCursor { get; init; }

    /// <summary>With <c>q</c> and <c>total=true</c>. It stops at 10,000.</summary>
    public long? Total { get; init; }

    /// <summary>Present when the count stopped.</summary>
    public bool? TotalCapped { get; init; }
}

/// <summary>
/// A JSON merge patch. Leave out what is to stay, since null puts a field back to its default: a client that sends null
/// for every field that is not set makes a private account public, and empties its profile.
/// </summary>
internal sealed record UserPatch : UserBody;

/// <summary>What can be written about a user. <c>handle</c> is required.</summary>
internal record UserBody
{
    /// <summary>1-32 ASCII letters, digits or <c>_</c>, with <c>.</c> or <c>-</c> inside. Unique in any case.</summary>
    public string? Handle { get; init; }

    /// <summary>At most 80 characters. Defaults to the handle.</summary>
    public string? DisplayName { get; init; }

    /// <summary>An http or https URL. The server never fetches it.</summary>
    public string? AvatarUrl { get; init; }

    /// <summary>Only an admin changes it.</summary>
    public bool? Verified { get; init; }

    /// <summary>Going public accepts all waiting requests.</summary>
    public bool? Private { get; init; }

    public ListVisibility? ListVisibility { get; init; }

    public bool? HideCounts { get; init; }

    /// <summary>False keeps the user out of everyone's suggestions. True by default.</summary>
    public bool? Discoverable { get; init; }

    public About? About { get; init; }

    /// <summary>At most 20.</summary>
    public Link[]? Links { get; init; }

    /// <summary>Any JSON object up to 16 KiB and 8 levels.</summary>
    public JsonObject? Attributes { get; init; }
}
