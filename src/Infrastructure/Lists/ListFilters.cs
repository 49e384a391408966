using Social.Domain.Entities;
using Social.Domain.Relationships;
using Social.Domain.Users;
using Social.Infrastructure.Users;

namespace Social.Infrastructure.Lists;

/// <summary>The filters of a list: their values, each off while null, and their definitions.</summary>
public sealed record ListFilters
{
    public static ListFilters None { get; } = new();

    /// <summary>Already folded.</summary>
    public string? Term { get; init; }

    public bool? Verified { get; init; }

    public DateTime? Since { get; init; }

    public DateTime? Until { get; init; }

    public bool? Mutual { get; init; }

    public bool? Known { get; init; }

    public bool? Muted { get; init; }

    public bool? MutedBy { get; init; }

    internal static ListFilter<string> Search { get; } =
        new(
            "q",
            "Words in any order, each anywhere in the handle or name. "
                + "Case, accents, invisible characters and a leading `@` are ignored.",
            filters => filters.Term,
            (filters, text) => filters with { Term = SearchText.Term(text) is { Length: > 0 } term ? term : null },
            (rows, term, _) => rows.Where(WordMatch.Anywhere(SearchWords.Of(term)))
        )
        {
            NeedsUsers = true,
            ScopePlace = 6,
        };

    /// <summary>In the order of their parameters in the OpenAPI document, so a new one goes last.</summary>
    internal static IReadOnlyList<ListFilter> All { get; } =
    [
        Search,
        new ListFilter<bool?>(
            "verified",
            "Only users who are verified, or only those who are not.",
            filters => filters.Verified,
            (filters, wanted) => filters with { Verified = wanted },
            // Spelt out, so that PostgreSQL can use the index that holds only the verified.
            (rows, wanted, _) =>
                wanted == true ? rows.Where(row => row.User.Verified) : rows.Where(row => !row.User.Verified)
        )
        {
            NeedsUsers = true,
            NarrowsSearch = true,
            ScopePlace = 1,
        },
        new ListFilter<DateTime?>(
            "since",
            "From this date or time on, such as `2026-03-01`. UTC unless it has an offset.",
            filters => filters.Since,
            (filters, start) => filters with { Since = start },
            (rows, start, _) => rows.Where(row => row.At >= start)
        )
        {
            ScopePlace = 2,
        },
        new ListFilter<DateTime?>(
            "until",
            "Before this date or time.",
            filters => filters.Until,
            (filters, end) => filters with { Until = end },
            (rows, end, _) => rows.Where(row => row.At < end)
        )
        {
            ScopePlace = 3,
        },
        new ListFilter<bool?>(
            "mutual",
            "Only rows where the owner and the row follow each other, or only those where they do not. "
                + "In a list of requests: would follow each other, once it is accepted.",
            filters => filters.Mutual,
            (filters, wanted) => filters with { Mutual = wanted },
            (rows, wanted, list) => Among(rows, Mutuals(list), wanted)
        )
        {
            // A block ends follows both ways.
            NotIn = [ListKind.Blocks],
            ScopePlace = 4,
        },
        new ListFilter<bool?>(
            "known",
            "Only users whom the caller follows, or only those whom the caller does not.",
            filters => filters.Known,
            (filters, wanted) => filters with { Known = wanted },
            (rows, wanted, list) => Among(rows, FolloweesOfViewer(list), wanted)
        )
        {
            NeedsViewer = true,
            NarrowsSearch = true,
            ScopePlace = 5,
        },
        new ListFilter<bool?>(
            "muted",
            "Only users whom the owner mutes, or only those whom the owner does not. For the owner and admins.",
            filters => filters.Muted,
            (filters, wanted) => filters with { Muted = wanted },
            (rows, wanted, list) => Among(rows, list.Db.Others(EdgeKinds.Mutes.Outgoing, list.Query.Owner), wanted)
        )
        {
            IsFor = FilterUsers.Owner,
        },
        new ListFilter<bool?>(
            "mutedBy",
            "Only users who mute the owner, or only those who do not. For admins.",
            filters => filters.MutedBy,
            (filters, wanted) => filters with { MutedBy = wanted },
            (rows, wanted, list) => Among(rows, list.Db.Others(EdgeKinds.Mutes.Incoming, list.Query.Owner), wanted)
        )
        {
            IsFor = FilterUsers.Admins,
        },
    ];

    private static ListFilter[] InScopeOrder { get; } = [.. All.OrderBy(filter => filter.ScopePlace ?? int.MaxValue)];

    private static string ScopeOfNone { get; } = None.ComposeScope(default);

    /// <summary>The definitions of those that are set.</summary>
    internal IEnumerable<ListFilter> InUse() => this == None ? [] : All.Where(filter => filter.IsSetIn(this));

    /// <summary>Their part of the scope of a cursor.</summary>
    internal string Scope(Viewer viewer) => this == None ? ScopeOfNone : ComposeScope(viewer);

    // Where one direction holds by being in the list, only the other is asked.
    private static IQueryable<UserRow> Mutuals(FilterContext list)
    {
        var followees = list.Db.Others(EdgeKinds.Follows.Outgoing, list.Query.Owner);
        var followers = list.Db.Others(EdgeKinds.Follows.Incoming, list.Query.Owner);
        return list.Query.Kind switch
        {
            ListKind.Followers or ListKind.Requests => followees,
            ListKind.Following or ListKind.SentRequests => followers,
            _ => followees.Where(followee => followers.Any(follower => follower.Key == followee.Key)),
        };
    }

    private static IQueryable<UserRow> FolloweesOfViewer(FilterContext list) =>
        list.Db.Others(EdgeKinds.Follows.Outgoing, list.Viewer.Key.GetValueOrDefault());

    /// <summary>The rows that are among the others, or those that are not.</summary>
    private static IQueryable<UserRow> Among(IQueryable<UserRow> rows, IQueryable<UserRow> others, bool? wanted) =>
        wanted == true
            ? rows.Where(row => others.Any(other => other.Key == row.Key))
            : rows.Where(row => !others.Any(other => other.Key == row.Key));

    private string ComposeScope(Viewer viewer) =>
        string.Concat(InScopeOrder.Select(filter => filter.Scope(this, viewer)));
}
