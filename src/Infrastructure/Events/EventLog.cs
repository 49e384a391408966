using System.Data.Common;
using Microsoft.EntityFrameworkCore;
using Social.Domain;
using Social.Domain.Entities;
using Social.Domain.Relationships;
using Social.Infrastructure.Caching;
using Social.Infrastructure.Changes;
using Social.Infrastructure.Data;
using Social.Infrastructure.Follows;
using Social.Infrastructure.Users;

namespace Social.Infrastructure.Events;

/// <summary>Which events, for whom.</summary>
/// <param name="Owner">Null for everyone's.</param>
public sealed record EventQuery(int? Owner, ChangeKind[] Kinds, Viewer Viewer)
{
    /// <summary>An admin who asks for more than a user can learn gets the events of deleted users too.</summary>
    internal bool WithDeletedUsers => Viewer.IsAdmin && !Array.TrueForAll(Kinds, EventKinds.IsForOwners);
}

/// <summary>An event, with its users as the viewer sees them.</summary>
/// <param name="User">The owner again, for a kind of event that has no other user.</param>
public sealed record SeenEvent(Change Change, Seen Owner, Seen User);

/// <summary>How many events a range has, and their lowest and highest id.</summary>
internal sealed record EventSpan(long Count, long FirstId, long LastId);

/// <summary>A snapshot as text, and the highest id that it sees.</summary>
public record LogEnd(string Snapshot, long Id);

/// <summary>Reads events from the change log.</summary>
public sealed class EventLog(
    Database database,
    Summaries summaries,
    Pairs pairs,
    Freshness freshness,
    TimeProvider time
)
{
    /// <summary>How long an event is kept.</summary>
    internal static readonly TimeSpan EventLife = TimeSpan.FromDays(30);

    /// <summary>An owner's events, newest first, and the id to go on from: null at the end.</summary>
    public async Task<(SeenEvent[] Items, long? Next)> ReadPageAsync(
        EventQuery query,
        long? before,
        int limit,
        CancellationToken ct
    )
    {
        var rows = await database.ReadAsync(db => ReadNewestAsync(db, query, before ?? long.MaxValue, limit + 1, ct));
        var items = await SeeAsync([.. rows.Take(limit)], query, ct);
        long? next = rows.Length > limit ? rows[limit - 1].Id : null;
        return (items, next);
    }

    /// <summary>Leaves out the events of users who are gone, suspended, or on the other side of a block.</summary>
    internal async Task<SeenEvent[]> SeeAsync(Change[] events, EventQuery query, CancellationToken ct)
    {
        int[] keys = [.. events.SelectMany(change => new[] { change.UserKey, OtherOf(change) }).Distinct()];
        var found = await summaries.FindAsync(keys, ct);
        var seen = await pairs.SeeAsync(query.Viewer, [.. found.OfType<Summary>()], ct);
        var listed = seen.Where(user => user.IsFindable).ToDictionary(user => user.Key);
        if (query.WithDeletedUsers)
        {
            // The caches may not have heard of a deletion yet.
            var justDeleted = events.Where(change => change.Kind == ChangeKind.Deleted).Select(one => one.UserKey);
            foreach (
                var user in await DeletedUsers.FindAsync(database, [.. keys.Except(listed.Keys).Union(justDeleted)], ct)
            )
            {
                listed[user.Key] = new Seen(query.Viewer, user, Pair.None);
            }
        }

        var shown = new List<SeenEvent>();
        foreach (var change in events)
        {
            if (listed.TryGetValue(change.UserKey, out var owner) && listed.TryGetValue(OtherOf(change), out var other))
            {
                shown.Add(new SeenEvent(change, owner, other));
            }
        }

        return [.. shown];
    }

    internal async Task<bool> IsPresentAsync(int user, CancellationToken ct) =>
        await summaries.FindAsync([user], ct) is [{ IsPresent: true }];

    internal async Task<(Snapshot Snapshot, long LastId)> FindEndAsync(CancellationToken ct)
    {
        // No row while restored changes wait to be settled, since no snapshot could say which of them a reader has had.
        const string Sql = """
            SELECT pg_current_snapshot()::text, clock_timestamp(), (SELECT coalesce(max(id), 0) FROM changes)
            WHERE ((SELECT xid FROM changes ORDER BY xid DESC LIMIT 1) >= pg_snapshot_xmax(pg_current_snapshot()))
                IS NOT TRUE
            """;
        var rows = await database.ReadPrimaryAsync(db =>
            db.ReadAsync(Sql, [], rows => rows.ToListAsync(ReadEnd, ct), ct)
        );
        if (rows is [])
        {
            throw new RefusedException(Refusal.Unavailable, "The events of a restored backup are not ready yet.");
        }

        // The snapshot may see users whom a standby lacks, and their events must not pass for those of deleted users.
        freshness.HearOfChanges();
        return rows[0];

        static (Snapshot, long) ReadEnd(DbDataReader row) =>
            (Snapshot.Parse(row.GetString(0)) with { TakenAt = row.GetDateTime(1) }, row.GetInt64(2));
    }

    /// <summary>The first events of a range with ids above <paramref name="afterId"/>.</summary>
    internal Task<Change[]> ReadRangeAsync(
        EventQuery query,
        LogRange range,
        long afterId,
        int limit,
        CancellationToken ct
    ) =>
        database.ReadPrimaryAsync(db =>
        {
            var events = Matching(range.Of(db), query).Where(change => change.Id > afterId);
            return WithoutProxies(events.OrderBy(change => change.Id).Take(limit)).ToArrayAsync(ct);
        });

    /// <summary>Reads all of a range above <paramref name="afterId"/>, however long that takes.</summary>
    /// <returns>Null if it has no event.</returns>
    internal Task<EventSpan?> SurveyAsync(EventQuery query, LogRange range, long afterId, CancellationToken ct) =>
        database.ReadPrimaryAsync(async db =>
        {
            // Without the count, PostgreSQL would look for the lowest id from the start of the log.
            await using var transaction = await LongTransaction.BeginAsync(db, ct);
            return await Matching(range.Of(db), query)
                .Where(change => change.Id > afterId)
                .GroupBy(_ => 1)
                .Select(all => new EventSpan(all.LongCount(), all.Min(one => one.Id), all.Max(one => one.Id)))
                .SingleOrDefaultAsync(ct);
        });

    /// <summary>How many events a range has above <paramref name="afterId"/>, up to a limit.</summary>
    internal Task<int> CountAsync(EventQuery query, LogRange range, long afterId, int limit, CancellationToken ct) =>
        database.ReadPrimaryAsync(db =>
            Matching(range.Of(db), query)
                .Where(change => change.Id > afterId)
                .Select(change => change.Id)
                .Take(limit)
                .CountAsync(ct)
        );

    /// <summary>Whether a restore or a failover has given the transaction ids in a position another meaning.</summary>
    internal Task<bool> IsMisleadingAsync(EventQuery query, StreamPosition position, CancellationToken ct) =>
        database.ReadPrimaryAsync(db =>
            position.Upto?.TakenAt is null
                ? LogRange.RestoredSince(position.Id).Of(db).AnyAsync(ct)
                : Matching(LogRange.WronglySeenBy(position.Upto).Of(db), query).AnyAsync(ct)
        );

    private async Task<Change[]> ReadNewestAsync(
        SocialDb db,
        EventQuery query,
        long belowId,
        int limit,
        CancellationToken ct
    )
    {
        var oldest = time.GetUtcNow().UtcDateTime - EventLife;
        var shown = query.Viewer.IsAdmin ? db.Users : db.Users.Where(user => !user.Suspended);
        var events = Matching(db.Changes, query)
            .Where(change => change.Id < belowId && change.At >= oldest)
            .Where(change => shown.Any(user => user.Key == change.OtherKey));
        if (Visibility.Unlisted(query.Viewer) != Pair.None)
        {
            events = events.Where(change =>
                !db.Blocks.Any(block => block.FromKey == change.UserKey && block.ToKey == change.OtherKey)
                && !db.Blocks.Any(block => block.FromKey == change.OtherKey && block.ToKey == change.UserKey)
            );
        }

        return await WithoutProxies(events.OrderByDescending(change => change.Id).Take(limit)).ToArrayAsync(ct);
    }

    private static int OtherOf(Change change) => change.OtherKey ?? change.UserKey;

    private static IQueryable<Change> Matching(IQueryable<Change> changes, EventQuery query)
    {
        if (query.Owner is { } owner)
        {
            changes = changes.Where(change => change.UserKey == owner);
        }

        // The constant bound lets PostgreSQL use the index that holds only events.
        return changes.Where(change => change.Kind >= ChangeKind.Followed && query.Kinds.Contains(change.Kind));
    }

    private static IQueryable<Change> WithoutProxies(IQueryable<Change> changes) =>
        changes.Select(change => new Change
        {
            Id = change.Id,
            At = change.At,
            Kind = change.Kind,
            UserKey = change.UserKey,
            OtherKey = change.OtherKey,
            Quiet = change.Quiet,
            Until = change.Until,
        });
}
