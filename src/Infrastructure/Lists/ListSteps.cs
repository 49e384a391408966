using Microsoft.EntityFrameworkCore;
using Social.Domain.Relationships;
using Social.Infrastructure.Data;
using Social.Infrastructure.Users;

namespace Social.Infrastructure.Lists;

/// <summary>Builds a list as one deferred query. Nothing here runs a statement.</summary>
internal static class ListSteps
{
    /// <summary>Whether the query needs the users' rows, or can be answered from the edges' index alone.</summary>
    public static bool NeedsUsers(this ListQuery query) =>
        query.Kind == ListKind.Everyone
        || query.Sort == ListSort.Handle
        || query.Filters.InUse().Any(filter => filter.NeedsUsers);

    /// <summary>The filtered list, in no order.</summary>
    /// <param name="withUsers">Joins the users even if no filter needs them.</param>
    /// <param name="mayHaveBlocks">False spares the block filter for a viewer who is known to have none.</param>
    public static IQueryable<UserRow> List(
        this SocialDb db,
        ListQuery query,
        Viewer viewer,
        bool withUsers,
        bool mayHaveBlocks = true
    )
    {
        var rows = db.Rows(query, viewer, withUsers || query.NeedsUsers());
        if (mayHaveBlocks && query.HidesBlocksFrom(viewer))
        {
            // No follow or request crosses a block.
            var keepBlocked = query.IsWhole && query.Kind.Side().Held is null;
            rows = rows.WithoutBlocks(db, viewer.Key!.Value, keepBlocked);
        }

        foreach (var filter in query.Filters.InUse())
        {
            rows = filter.Apply(rows, new(db, query, viewer));
        }

        return rows;
    }

    /// <summary>The rows past a position, in order.</summary>
    public static IQueryable<UserRow> From(this IQueryable<UserRow> rows, ListSort sort, ListPosition? position)
    {
        if (position is not null)
        {
            rows = rows.Past(sort, position);
        }

        return sort switch
        {
            ListSort.Newest => rows.OrderByDescending(row => row.At).ThenByDescending(row => row.Key),
            ListSort.Oldest => rows.OrderBy(row => row.At).ThenBy(row => row.Key),
            ListSort.Handle => rows.OrderBy(row => row.User.FoldedHandle),
            _ => throw new ArgumentOutOfRangeException(nameof(sort)),
        };
    }

    public static IQueryable<UserRow> WithUsers(this IQueryable<UserRow> rows, SocialDb db) =>
        from row in rows
        join user in db.Users on row.Key equals user.Key
        select new UserRow
        {
            Key = row.Key,
            At = row.At,
            Until = row.Until,
            User = user,
        };

    // A comparison of row values seeks in the index, where an OR of two conditions would scan.
    private static IQueryable<UserRow> Past(this IQueryable<UserRow> rows, ListSort sort, ListPosition position)
    {
        var (at, key, handle) = position;
        return sort switch
        {
            ListSort.Newest => rows.Where(row =>
                EF.Functions.LessThan(ValueTuple.Create(row.At, row.Key), ValueTuple.Create(at, key))
            ),
            ListSort.Oldest => rows.Where(row =>
                EF.Functions.GreaterThan(ValueTuple.Create(row.At, row.Key), ValueTuple.Create(at, key))
            ),
            ListSort.Handle => rows.Where(row =>
                EF.Functions.GreaterThan(ValueTuple.Create(row.User.FoldedHandle), ValueTuple.Create(handle))
            ),
            _ => throw new ArgumentOutOfRangeException(nameof(sort)),
        };
    }

    private static IQueryable<UserRow> Rows(this SocialDb db, ListQuery query, Viewer viewer, bool withUsers)
    {
        if (query.Kind == ListKind.Everyone)
        {
            var users = db.Users.Present();
            if (!viewer.IsAdmin)
            {
                users = users.Where(user => !user.Suspended || user.Key == viewer.Key);
            }

            return users.AsRows();
        }

        var rows = db.Edges(query);
        return withUsers ? rows.WithUsers(db) : rows;
    }

    private static IQueryable<UserRow> Edges(this SocialDb db, ListQuery query)
    {
        var side = query.Kind.Side();
        var rows = db.Others(query.IsOfHeld ? side.Held! : side, query.Owner);

        // A suspended user's follows and requests leave their tables, so the common lists have nothing to ask.
        return side.Held is null || query.IsWhole ? rows.WithoutSuspended(db) : rows;
    }

    private static IQueryable<UserRow> WithoutSuspended(this IQueryable<UserRow> rows, SocialDb db) =>
        rows.Where(row => !db.Users.Any(user => user.Key == row.Key && user.Suspended));

    // The viewer's own block list is the one place where a blocked user is shown.
    private static bool HidesBlocksFrom(this ListQuery query, Viewer viewer) =>
        query.Kind != ListKind.Blocks && Visibility.Unlisted(viewer) != Pair.None;

    private static IQueryable<UserRow> WithoutBlocks(
        this IQueryable<UserRow> rows,
        SocialDb db,
        int viewer,
        bool keepBlocked
    )
    {
        if (keepBlocked)
        {
            // Whether or not they block back, which a gap would give away.
            return rows.Where(row =>
                db.Blocks.Any(block => block.FromKey == viewer && block.ToKey == row.Key)
                || !db.Blocks.Any(block => block.FromKey == row.Key && block.ToKey == viewer)
            );
        }

        return rows.Where(row =>
            !db.Blocks.Any(block => block.FromKey == viewer && block.ToKey == row.Key)
            && !db.Blocks.Any(block => block.FromKey == row.Key && block.ToKey == viewer)
        );
    }
}
