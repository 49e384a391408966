namespace Social.Domain.Users;

public enum ListVisibility : short
{
    Everyone,
    Followers,
    Owner,
}

public readonly record struct Privacy(bool Private, ListVisibility ListVisibility, bool HideCounts);

/// <summary>
/// A user's light data: the summary, and what the visibility rule needs. Immutable, so it can be cached.
/// </summary>
/// <param name="Key">The compact internal key. It is never reused and never shown.</param>
public sealed record Account(
    int Key,
    string Id,
    string Handle,
    string DisplayName,
    string? AvatarUrl,
    bool Verified,
    Privacy Privacy
)
{
    public bool Suspended { get; init; }

    /// <summary>Whether the user may be suggested to others.</summary>
    public bool Discoverable { get; init; } = true;
}
