using Social.Domain.Entities;
using Social.Domain.Users;
using Social.Infrastructure.Data;
using Social.Infrastructure.Users;
using static Social.Infrastructure.Lists.Conditions;
using Condition = System.Linq.Expressions.Expression<System.Func<Social.Infrastructure.Users.UserRow, bool>>;

namespace Social.Infrastructure.Lists;

/// <summary>
/// A search of all users by rank, and within a rank by key. Ranking every match would read most of the table for a
/// common letter. So each rank is a query of its own, and PostgreSQL runs no more of them than the page needs.
/// </summary>
internal static class Relevance
{
    /// <summary>Every match has exactly one. The numbers are part of cursors.</summary>
    private enum Rank
    {
        Handle = 0,
        FollowedName = 1,
        Name = 2,
        FollowedBeginnings = 3,
        Followed = 4,
        Beginnings = 5,
        Rest = 6,
    }

    public static bool HasRankOf(ListPosition position) =>
        Enum.GetValues<Rank>().Any(rank => TimeOf(rank) == position.At);

    /// <summary>The page's rows, in order and with their users.</summary>
    public static IQueryable<UserRow> Rows(SocialDb db, PageRequest page)
    {
        var search = SearchWords.Of(page.Query.Filters.Term);
        var withoutTerm = page.Query with { Filters = page.Query.Filters with { Term = null } };
        var users = db.List(withoutTerm, page.Viewer, withUsers: true, page.MayHaveBlocks);
        List<IQueryable<UserRow>> parts = [];
        foreach (var (rank, conditions) in Ranks(db, search, page.Viewer.Key))
        {
            if (page.After is null || page.After.At <= TimeOf(rank))
            {
                parts.Add(FirstOf(users.Where(All(conditions)), rank, page));
            }
        }

        // PostgreSQL runs the parts of a UNION ALL in turn. It never runs parts that have a LIMIT in parallel.
        var first = parts.Aggregate(Queryable.Concat).Take(page.Count);
        return first
            .Select(row => new UserRow
            {
                Key = row.Key,
                At = row.At,
                Until = null,
            })
            .WithUsers(db)
            .From(ListSort.Oldest, position: null);
    }

    private static IEnumerable<(Rank Rank, Condition[] Conditions)> Ranks(SocialDb db, SearchWords search, int? viewer)
    {
        var handle = search.Handle ?? "";
        Condition isHandle = row => row.User.FoldedHandle == handle;
        var contains = WordMatch.Anywhere(search);
        var isName = WordMatch.AsName(search);
        var begins = WordMatch.AtBeginnings(search);
        var isOther = All([Not(isHandle), Not(isName)]);
        var followees = db.Others(EdgeKinds.Follows.Outgoing, viewer.GetValueOrDefault());
        Condition isFollowed = row => followees.Any(followee => followee.Key == row.Key);
        var isStranger = viewer is null ? row => true : Not(isFollowed);

        yield return (Rank.Handle, [isHandle]);
        if (viewer is not null)
        {
            yield return (Rank.FollowedName, [isName, Not(isHandle), isFollowed]);
        }

        yield return (Rank.Name, [isName, Not(isHandle), isStranger]);
        if (viewer is not null)
        {
            yield return (Rank.FollowedBeginnings, [begins, isOther, isFollowed]);
            yield return (Rank.Followed, [contains, Not(begins), isOther, isFollowed]);
        }

        yield return (Rank.Beginnings, [begins, isOther, isStranger]);
        yield return (Rank.Rest, [contains, Not(begins), isOther, isStranger]);
    }

    private static IQueryable<UserRow> FirstOf(IQueryable<UserRow> rows, Rank rank, PageRequest page)
    {
        var time = TimeOf(rank);
        if (page.After is { } after && after.At == time)
        {
            rows = rows.Where(row => row.Key > after.Key);
        }

        return rows.OrderBy(row => row.Key).Take(page.Count).Select(row => new UserRow { Key = row.Key, At = time });
    }

    // A search has no dates, so in a row and in a cursor the rank takes the place of the time.
    private static DateTime TimeOf(Rank rank) => DateTime.UnixEpoch.AddDays((int)rank);
}
