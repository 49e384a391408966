using Social.Domain.Users;

namespace Social.Domain.Entities;

/// <summary>The numbers are stored. From <see cref="Followed"/> on, a change is also an event.</summary>
public enum ChangeKind : short
{
    /// <summary>Too much changed to list: every cache is emptied.</summary>
    Everything = 0,

    /// <summary>A user was created, edited or deleted. The names are the id and every handle involved.</summary>
    User = 1,

    /// <summary>An edge between the user and the other changed without an event, as in a sweep.</summary>
    Pair = 2,

    /// <summary>Remote values are outdated. The names are the user's id, then the sections: none means all.</summary>
    Section = 3,

    /// <summary>The user dismissed a suggestion.</summary>
    Dismissal = 4,

    /// <summary>The other followed the user.</summary>
    Followed = 10,

    /// <summary>The other unfollowed the user.</summary>
    Unfollowed = 11,

    /// <summary>The other asked to follow the user.</summary>
    Requested = 12,

    /// <summary>The other accepted the user's request.</summary>
    Accepted = 13,

    /// <summary>The other removed the user as a follower.</summary>
    Removed = 14,

    /// <summary>The other withdrew their request to the user.</summary>
    Withdrawn = 15,

    /// <summary>The other rejected the user's request.</summary>
    Rejected = 16,

    /// <summary>The other blocked the user, which ended their follows and requests both ways.</summary>
    Blocked = 17,

    /// <summary>The other unblocked the user.</summary>
    Unblocked = 18,

    /// <summary>The other muted the user, or gave that mute another end.</summary>
    Muted = 19,

    /// <summary>The other's mute of the user is over.</summary>
    Unmuted = 20,

    /// <summary>The user is gone. It is their last event, and its name is their id.</summary>
    Deleted = 21,

    /// <summary>The user was suspended.</summary>
    Suspended = 22,

    /// <summary>The user's suspension was lifted.</summary>
    Unsuspended = 23,
}

/// <summary>A row of the change log, which keeps every node's caches fresh and feeds the events.</summary>
public class Change
{
    public long Id { get; set; }

    /// <summary>The writing transaction. Ids are not in commit order, so readers go by this and a snapshot.</summary>
    public ulong Xid { get; set; }

    public DateTime At { get; set; }

    public int UserKey { get; set; }

    public int? OtherKey { get; set; }

    public ChangeKind Kind { get; set; }

    public string[]? Names { get; set; }

    /// <summary>Whether the event is no news to the user: they mute the other, or had the same within a day.</summary>
    public bool Quiet { get; set; }

    /// <summary>For <see cref="ChangeKind.Muted"/>, when the mute is to end.</summary>
    public DateTime? Until { get; set; }

    public static Change OfRemoteSections(int key, string id, params string[] sections) =>
        new()
        {
            Kind = ChangeKind.Section,
            UserKey = key,
            Names = [id, .. sections],
        };

    public static Change OfUser(int key, string id, params string[] handles) =>
        new()
        {
            Kind = ChangeKind.User,
            UserKey = key,
            Names = [id, .. handles.Select(handle => UserRef.ForHandle(handle).Text).Distinct()],
        };

    internal static Change OfDeletion(int key, string id) =>
        new()
        {
            Kind = ChangeKind.Deleted,
            UserKey = key,
            Names = [id],
        };

    internal static Change OfPair(int user, int other, ChangeKind kind = ChangeKind.Pair) =>
        new()
        {
            Kind = kind,
            UserKey = user,
            OtherKey = other,
        };
}
