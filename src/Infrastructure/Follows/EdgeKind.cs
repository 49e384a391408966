using Social.Domain.Relationships;

namespace Social.Infrastructure.Follows;

/// <summary>An edge table, and the bits of a <see cref="Pair"/> that stand for its two directions.</summary>
internal sealed record EdgeKind(string Table, Pair Outgoing, Pair Incoming)
{
    public static EdgeKind Follows { get; } = new("follows", Pair.Following, Pair.FollowedBy);

    public static IReadOnlyList<EdgeKind> All { get; } =
    [
        Follows,
        new("requests", Pair.Requested, Pair.RequestedBy),
        new("blocks", Pair.Blocking, Pair.BlockedBy),
        new("mutes", Pair.Muting, Pair.MutedBy),
    ];
}
