namespace Social.Client;

/// <summary>The values of <see cref="SocialEvent.Type"/>.</summary>
public static class EventTypes
{
    /// <summary>Not a type: in <see cref="EventOptions.Types"/> it asks for every one.</summary>
    public const string All = "all";

    public const string Followed = "followed";
    public const string Unfollowed = "unfollowed";
    public const string Requested = "requested";
    public const string Accepted = "accepted";

    // Only in the stream of everyone's events and in webhooks, and only when asked for.
    public const string Removed = "removed";
    public const string Withdrawn = "withdrawn";
    public const string Rejected = "rejected";
    public const string Blocked = "blocked";
    public const string Unblocked = "unblocked";
    public const string Muted = "muted";
    public const string Unmuted = "unmuted";
    public const string Deleted = "deleted";
    public const string Suspended = "suspended";
    public const string Unsuspended = "unsuspended";
}
