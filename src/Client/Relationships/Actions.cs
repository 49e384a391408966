namespace Social.Client;

public enum FollowState
{
    Following,

    /// <summary>The account is private, and has yet to accept.</summary>
    Requested,
}

public enum RelationshipAction
{
    Follow,
    Unfollow,
    RemoveFollower,
    Accept,
    Reject,
    Block,
    Unblock,
    Mute,
    Unmute,
}

/// <summary>What an action on many users did about one.</summary>
public sealed record ActionOutcome
{
    /// <summary>As it was given.</summary>
    public string User { get; init; } = "";

    /// <summary><c>following</c>, <c>requested</c>, <c>done</c>, or one of <see cref="ErrorCodes"/>.</summary>
    public string Outcome { get; init; } = "";

    /// <summary>Only in an import: where the row starts, from 1.</summary>
    public long? Line { get; init; }
}
