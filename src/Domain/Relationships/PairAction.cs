namespace Social.Domain.Relationships;

/// <summary>What one user can do about another.</summary>
public enum PairAction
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
