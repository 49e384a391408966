namespace Social.Domain.Relationships;

/// <summary>Every edge between two users, as the first of them sees it.</summary>
[Flags]
public enum Pair
{
    None = 0,
    Following = 1,
    FollowedBy = 2,
    Requested = 4,
    RequestedBy = 8,
    Blocking = 16,
    BlockedBy = 32,
    Muting = 64,
    MutedBy = 128,

    AnyBlock = Blocking | BlockedBy,
}

public static class PairExtensions
{
    /// <summary>Whether the pair has at least one of <paramref name="edges"/>.</summary>
    public static bool Has(this Pair pair, Pair edges) => (pair & edges) != 0;
}
