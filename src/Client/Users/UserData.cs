using System.Text.Json.Nodes;

namespace Social.Client;

/// <summary>
/// A whole user, to create or replace one. A field left null goes back to its default, except <see cref="Verified"/>
/// and the four privacy settings, which stay as they are.
/// </summary>
public sealed record UserData
{
    public required string Handle { get; init; }

    /// <summary>The handle by default.</summary>
    public string? DisplayName { get; init; }

    public string? AvatarUrl { get; init; }

    /// <summary>Only an admin changes it.</summary>
    public bool? Verified { get; init; }

    /// <summary>Going public accepts all waiting requests.</summary>
    public bool? Private { get; init; }

    public ListVisibility? ListVisibility { get; init; }

    public bool? HideCounts { get; init; }

    /// <summary>False keeps the user out of everyone's suggestions.</summary>
    public bool? Discoverable { get; init; }

    public About? About { get; init; }

    public IReadOnlyList<ProfileLink>? Links { get; init; }

    /// <summary>Any JSON object up to 16 KiB and 8 levels.</summary>
    public JsonObject? Attributes { get; init; }
}
