using System.Linq.Expressions;
using Social.Domain.Entities;
using Social.Domain.Relationships;
using Social.Domain.Users;
using Social.Infrastructure.Data;
using Social.Infrastructure.Data.Tables;

namespace Social.Infrastructure.Users;

/// <summary>A row on its way through a query. It exists only as SQL.</summary>
internal sealed class UserRow
{
    public int Key { get; init; }

    public DateTime At { get; init; }

    /// <summary>When the edge ends.</summary>
    public DateTime? Until { get; init; }

    /// <summary>Only in a query that has joined the users.</summary>
    public User User { get; init; } = null!;

    /// <summary>The bits of the viewer's <see cref="Pair"/> with this user, in a query that has found them.</summary>
    public int PairBits { get; init; }
}

/// <summary>The steps that all queries for users share.</summary>
internal static class UserQueries
{
    // Column by column, since in a query a whole User would bring its search text and a proxy.
    private static readonly Expression<Func<User, Account>> AccountOf = user => new Account(
        user.Key,
        user.Id,
        user.Handle,
        user.DisplayName ?? user.Handle,
        user.AvatarUrl,
        user.Verified,
        new Privacy(user.Private, user.ListVisibility, user.HideCounts)
    )
    {
        Suspended = user.Suspended,
        Discoverable = user.Discoverable,
    };

    private static readonly Lazy<Func<User, Account>> CompiledAccountOf = new(AccountOf.Compile);
    private static readonly Expression<Func<UserRow, Seen>> ToSeen = ComposeToSeen();

    /// <summary>The users with these names. One who is not present has no name.</summary>
    public static IQueryable<User> Named(this IQueryable<User> users, IReadOnlyCollection<UserRef> names) =>
        users.Named(names.Ids(), names.Handles());

    /// <param name="handles">Folded.</param>
    public static IQueryable<User> Named(this IQueryable<User> users, string[] ids, string[] handles)
    {
        if (handles.Length == 0)
        {
            return users.Present().Where(user => Planner.IsAmong(user.Id, ids));
        }

        return users
            .Present()
            .Where(user => Planner.IsAmong(user.Id, ids) || Planner.IsAmong(user.FoldedHandle, handles));
    }

    public static IQueryable<User> WithKeys(this IQueryable<User> users, int[] keys) =>
        users.Where(user => Planner.IsAmong(user.Key, keys));

    public static string[] Ids(this IEnumerable<UserRef> names) =>
        [.. names.Where(name => !name.IsHandle).Select(name => name.Value)];

    public static string[] Handles(this IEnumerable<UserRef> names) =>
        [.. names.Where(name => name.IsHandle).Select(name => name.Value)];

    public static IQueryable<UserRow> AsRows(this IQueryable<User> users) =>
        users.Select(user => new UserRow
        {
            Key = user.Key,
            At = DateTime.UnixEpoch,
            Until = null,
            User = user,
        });

    /// <summary>The users at the other end of one user's edges, each with the edge's date.</summary>
    public static IQueryable<UserRow> Others(this SocialDb db, EdgeSide side, int user)
    {
        if (side == EdgeKinds.Mutes.Outgoing)
        {
            return db
                .Mutes.Where(mute => mute.FromKey == user)
                .Select(mute => new UserRow
                {
                    Key = mute.ToKey,
                    At = mute.At,
                    Until = mute.Until,
                });
        }

        var edges = db.Edges(side.Kind);
        if (side.IsOutgoing)
        {
            return edges
                .Where(edge => edge.FromKey == user)
                .Select(edge => new UserRow
                {
                    Key = edge.ToKey,
                    At = edge.At,
                    Until = null,
                });
        }

        return edges
            .Where(edge => edge.ToKey == user)
            .Select(edge => new UserRow
            {
                Key = edge.FromKey,
                At = edge.At,
                Until = null,
            });
    }

    /// <summary>Projects rows that have joined the users. The caller fills in <see cref="Seen.Viewer"/>.</summary>
    /// <param name="viewer">Whose pair with each row to find. Null finds none.</param>
    public static IQueryable<Seen> SelectSeen(this IQueryable<UserRow> rows, SocialDb db, int? viewer = null)
    {
        rows = rows.Select(row => new UserRow
        {
            Key = row.Key,
            At = row.At,
            Until = row.Until,
            User = row.User,
            PairBits = 0,
        });
        if (viewer is { } key)
        {
            foreach (var side in EdgeKinds.Sides)
            {
                rows = rows.AddPairBit(db.Others(side, key), (int)side.Bit);
            }
        }

        return rows.Select(ToSeen);
    }

    public static Account ToAccount(this User user) => CompiledAccountOf.Value(user);

    // A count, because PostgreSQL may answer an EXISTS by hashing all of the viewer's edges, and there may be millions.
    private static IQueryable<UserRow> AddPairBit(this IQueryable<UserRow> rows, IQueryable<UserRow> others, int bit) =>
        rows.Select(row => new UserRow
        {
            Key = row.Key,
            At = row.At,
            Until = row.Until,
            User = row.User,
            PairBits = row.PairBits + (others.Count(other => other.Key == row.Key) * bit),
        });

    // A lambda in a query cannot call another, so they are put together here. EF then inlines them.
    private static Expression<Func<UserRow, Seen>> ComposeToSeen()
    {
        Expression<Func<UserRow, Account, bool, Seen>> toSeen = (row, account, isPresent) =>
            new Seen(new Summary(account) { IsPresent = isPresent }, (Pair)row.PairBits, row.At) { Until = row.Until };

        var row = Expression.Parameter(typeof(UserRow), "row");
        var user = Expression.Property(row, nameof(UserRow.User));
        var body = Expression.Invoke(
            toSeen,
            row,
            Expression.Invoke(AccountOf, user),
            Expression.Invoke(Presence.Rule, user)
        );
        return Expression.Lambda<Func<UserRow, Seen>>(body, row);
    }
}
