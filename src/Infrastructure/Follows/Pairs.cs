using System.Data.Common;
using System.Diagnostics;
using Social.Domain.Entities;
using Social.Domain.Relationships;
using Social.Infrastructure.Caching;
using Social.Infrastructure.Data;
using Social.Infrastructure.Data.Tables;
using Social.Infrastructure.Users;

namespace Social.Infrastructure.Follows;

/// <summary>Reads how a viewer is related to other users.</summary>
public sealed class Pairs
{
    private const int MostGatheredViewers = 32;

    // One edge more than fits tells that there are too many.
    private static readonly string TiesSql = $$"""
        {{Preparer.Comment}}
        SELECT ties.others, ties.bits, ties.first_end - now()
        FROM unnest((SELECT {0})) WITH ORDINALITY AS viewer (key, place), LATERAL (
            SELECT coalesce(array_agg(other), ARRAY[]::int[]), coalesce(array_agg(bit), ARRAY[]::int[]), min(until)
            FROM ({{string.Join("\nUNION ALL ", EdgeKinds.Sides.Select(EdgesOfViewer))}}
                LIMIT {{Ties.MostEdges + 1}}) AS edges (other, bit, until)
        ) AS ties (others, bits, first_end)
        ORDER BY viewer.place
        """;

    private readonly Database database;
    private readonly Caches caches;
    private readonly LazyCache<int, Ties?> ties;

    private readonly PreparedQuery<int, int[], Seen> withPairs = new(
        Placeholders.Viewer,
        Placeholders.Keys,
        (db, viewer, keys) => db.Users.WithKeys(keys).AsRows().SelectSeen(db, viewer)
    );

    public Pairs(Database database, Caches caches)
    {
        this.database = database;
        this.caches = caches;
        ties = caches.Create(
            new CacheDefinition<int, Ties?>("ties", LoadTiesAsync, found => found?.Bytes ?? 0)
            {
                HasExpired = found => found is { IsOutdated: true },
                MostGatheredKeys = MostGatheredViewers,
            },
            Evict
        );
    }

    /// <summary>Each user as the viewer sees them, in order. At most one statement, once the ties are known.</summary>
    public async ValueTask<Seen[]> SeeAsync(Viewer viewer, Summary[] users, CancellationToken ct)
    {
        var known = await FindTiesWithAsync(viewer, users, ct);
        return Array.ConvertAll(users, user => new Seen(viewer, user, known.With(user.Key)));
    }

    /// <summary>The viewer's ties with these users, and perhaps with others.</summary>
    internal async ValueTask<Ties> FindTiesWithAsync(Viewer viewer, Summary?[] users, CancellationToken ct)
    {
        if (viewer.Key is not { } key || Array.TrueForAll(users, user => user is null || user.Key == key))
        {
            return Ties.None;
        }

        if (await FindTiesAsync(viewer, ct) is { } all)
        {
            return all;
        }

        int[] others = [.. users.OfType<Summary>().Select(user => user.Key)];
        var rows = await database.ReadAsync(db => withPairs.RunAsync(db, key, others, ct));
        return new(rows.Select(row => new Tie(row.Key, row.Pair)));
    }

    /// <summary>Null when they cannot be cached or are too many, and the database must be asked pair by pair.</summary>
    internal ValueTask<Ties?> FindTiesAsync(Viewer viewer, CancellationToken ct)
    {
        if (viewer.Key is not { } key)
        {
            return new(Ties.None);
        }

        return caches.AreUsable ? ties.GetAsync(key, ct) : new((Ties?)null);
    }

    private static string EdgesOfViewer(EdgeSide side) =>
        $"""
            SELECT {side.OtherColumn}, {(int)side.Bit}, {(side.Kind.CanEnd ? "until" : "NULL::timestamptz")}
            FROM {side.Table} WHERE {side.OwnColumn} = viewer.key AND {side.Kind.InForceSql()}
            """;

    // "Too many" is kept: it is always safe, and a popular account would find it out anew after every follow.
    private static void Evict(LazyCache<int, Ties?> cache, Change change)
    {
        if (change.OtherKey is { } other)
        {
            cache.RemoveUnless(change.UserKey, found => found is null);
            cache.RemoveUnless(other, found => found is null);
        }
    }

    private static Ties? ReadTies(DbDataReader row, long askedAt)
    {
        var others = row.GetFieldValue<int[]>(0);
        if (others.Length > Ties.MostEdges)
        {
            return null;
        }

        // The database says how long is left, so that it does not matter whether this node's clock agrees with it.
        // The two may still drift or be set meanwhile, so in the last second only the database is asked.
        var left = row.GetFieldValue<TimeSpan?>(2) - Freshness.Promise;
        return new(others.Zip(row.GetFieldValue<int[]>(1), (other, bit) => new Tie(other, (Pair)bit)))
        {
            FirstEnd = left is null ? null : askedAt + StopwatchTicks(left.Value),
        };
    }

    // Capped, since a mute may end in thousands of years and that many ticks overflow.
    private static long StopwatchTicks(TimeSpan time) =>
        (long)(Math.Min(time.TotalSeconds, TimeSpan.SecondsPerDay) * Stopwatch.Frequency);

    private async Task<Ties?[]> LoadTiesAsync(int[] viewers, CancellationToken ct)
    {
        var askedAt = Stopwatch.GetTimestamp();
        var found = await database.ReadAsync(db =>
            db.ReadAsync(TiesSql, [viewers], rows => rows.ToListAsync(row => ReadTies(row, askedAt), ct), ct)
        );
        return [.. found];
    }
}
