using System.Text.Json.Serialization;
using Social.Api.Http;
using Social.Api.Users;
using Social.Domain.Entities;

namespace Social.Api.Events;

internal enum EventType
{
    Followed = ChangeKind.Followed,
    Unfollowed = ChangeKind.Unfollowed,
    Requested = ChangeKind.Requested,
    Accepted = ChangeKind.Accepted,
}

/// <summary>Every type. Those after <c>accepted</c> are for admins, and are sent only when asked for.</summary>
internal enum AdminEventType
{
    Followed = ChangeKind.Followed,
    Unfollowed = ChangeKind.Unfollowed,
    Requested = ChangeKind.Requested,
    Accepted = ChangeKind.Accepted,
    Removed = ChangeKind.Removed,
    Withdrawn = ChangeKind.Withdrawn,
    Rejected = ChangeKind.Rejected,
    Blocked = ChangeKind.Blocked,
    Unblocked = ChangeKind.Unblocked,
    Muted = ChangeKind.Muted,
    Unmuted = ChangeKind.Unmuted,
    Deleted = ChangeKind.Deleted,
    Suspended = ChangeKind.Suspended,
    Unsuspended = ChangeKind.Unsuspended,
}

/// <summary>Another user followed, unfollowed or asked to follow the owner, or accepted the owner's request.</summary>
internal record EventItem
{
    public required string Id { get; init; }

    public required EventType Type { get; init; }

    [JsonConverter(typeof(StoredTimeConverter))]
    public required DateTime At { get; init; }

    /// <summary>A user's summary, with the sections that <c>include</c> named.</summary>
    public required ReadyJson<UserResponse> User { get; init; }

    /// <summary>False if the owner was muting that user, or had the same from them in the 24 hours before.</summary>
    public required bool Notify { get; init; }
}

/// <summary>An event in the stream of everyone's events, unless <c>type</c> asks for more.</summary>
/// <remarks>For the OpenAPI document. It is written as an <see cref="AdminEvent"/>.</remarks>
internal sealed record OwnedEventItem : EventItem
{
    /// <summary>The user to whom it happened.</summary>
    public required ReadyJson<UserResponse> Owner { get; init; }
}

/// <summary>An event of any type, in a webhook or in the stream of everyone's events.</summary>
internal sealed record AdminEvent
{
    public required string Id { get; init; }

    public required AdminEventType Type { get; init; }

    [JsonConverter(typeof(StoredTimeConverter))]
    public required DateTime At { get; init; }

    /// <summary>Who did it. Absent from <c>deleted</c>, <c>suspended</c> and <c>unsuspended</c>.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public ReadyJson<EventUser>? User { get; init; }

    /// <summary>The user to whom it happened.</summary>
    public required ReadyJson<EventUser> Owner { get; init; }

    /// <summary>False if the owner was muting that user, or had the same from them in the 24 hours before.</summary>
    public required bool Notify { get; init; }

    /// <summary>Only on <c>muted</c>, for a mute that ends.</summary>
    [JsonConverter(typeof(StoredTimeConverter))]
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public DateTime? MutedUntil { get; init; }
}

/// <summary>A user's summary. Of a user who has been deleted, only the <c>id</c>.</summary>
internal sealed record EventUser : UserResponse;
