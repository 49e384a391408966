using Social.Api.Users;

namespace Social.Api.Lists;

// The JSON of lists, for the OpenAPI document. PageAnswer writes it.

/// <summary>A page. Every page but the last is full.</summary>
internal sealed record Page<T>
{
    public required T[] Items { get; init; }

    /// <summary>Pass it as <c>cursor</c> for the next page. Null exactly at the end.</summary>
    public required string? NextCursor { get; init; }

    /// <summary>With <c>total=true</c>: the whole list's length, or for a filtered list a count that stops at 10,000.</summary>
    public long? Total { get; init; }

    /// <summary>Present when the count stopped.</summary>
    public bool? TotalCapped { get; init; }
}

/// <summary>A follower or a followee.</summary>
internal sealed record FollowItem : UserResponse
{
    /// <summary>For a private account, when the request was accepted.</summary>
    public required DateTime FollowedAt { get; init; }
}

/// <summary>The other user of a follow request.</summary>
internal sealed record RequestItem : UserResponse
{
    public required DateTime RequestedAt { get; init; }
}

/// <summary>A blocked user.</summary>
internal sealed record BlockItem : UserResponse
{
    public required DateTime BlockedAt { get; init; }
}

/// <summary>A muted user.</summary>
internal sealed record MuteItem : UserResponse
{
    public required DateTime MutedAt { get; init; }
}
