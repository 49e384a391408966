using Social.Domain.Entities;

namespace Social.Infrastructure.Lists;

/// <summary>A list, by the number that its kind of edge gives it. The numbers are part of cursors.</summary>
public enum ListKind
{
    Followers = 0,
    Following = 1,
    Requests = 2,
    SentRequests = 3,
    Blocks = 4,
    Mutes = 5,

    /// <summary>Every user, for search. It has no owner.</summary>
    Everyone = 6,
}

/// <summary>The numbers are part of cursors.</summary>
public enum ListSort
{
    Newest = 0,
    Oldest = 1,
    Handle = 2,
}

/// <summary>Which rows, in which order. The caller has already checked that the viewer may see them.</summary>
public sealed record ListQuery(ListKind Kind, int Owner, ListSort Sort, ListFilters Filters)
{
    /// <summary>
    /// For the owner's own data: with the edges that their suspension holds aside, and those to users whom they block.
    /// </summary>
    internal bool IsWhole { get; init; }

    /// <summary>Reads the edges that are held aside, in place of those in force.</summary>
    internal bool IsOfHeld { get; init; }

    /// <summary>Puts a search of all users in the order of <see cref="Relevance"/>, whatever its sort.</summary>
    internal bool IsByRelevance { get; init; }
}

/// <summary>A place in a list, by value, so that it stays valid when its row is gone.</summary>
/// <param name="Handle">Folded. It alone is used when the list is sorted by handle.</param>
public sealed record ListPosition(DateTime At, int Key, string Handle = "");

internal static class ListKinds
{
    private static readonly Dictionary<ListKind, EdgeSide> Sides = EdgeKinds
        .Sides.Where(side => side.End.List is not null)
        .ToDictionary(side => (ListKind)side.End.List!.Number);

    /// <summary>Every list of one user's edges.</summary>
    public static IEnumerable<ListKind> OfEdges => Sides.Keys.Order();

    /// <summary>The edges that make up the list.</summary>
    public static EdgeSide Side(this ListKind kind) => Sides[kind];

    public static bool IsOfFollows(this ListKind kind) => kind is ListKind.Followers or ListKind.Following;
}
