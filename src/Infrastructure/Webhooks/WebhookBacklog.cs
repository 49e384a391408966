using System.Data.Common;
using System.Runtime.CompilerServices;
using Social.Domain;
using Social.Domain.Entities;
using Social.Domain.Relationships;
using Social.Infrastructure.Caching;
using Social.Infrastructure.Changes;
using Social.Infrastructure.Data;
using Social.Infrastructure.Events;

namespace Social.Infrastructure.Webhooks;

/// <summary>A moment of the primary, and when that server started.</summary>
internal sealed record ServerMoment(Snapshot Snapshot, DateTime ServerStart)
{
    /// <summary>The position of one who has had everything up to it.</summary>
    public StreamPosition Position => new(Id: 0, Snapshot, Snapshot);
}

/// <summary>The events of some kinds that were committed between a webhook's position and now.</summary>
/// <param name="From">In the transaction ids of the server that <paramref name="Now"/> is from.</param>
internal sealed record Backlog(EventQuery Query, StreamPosition From, ServerMoment Now);

/// <param name="Position">That of one who has had this event, and all before it.</param>
internal sealed record WaitingEvent(SeenEvent Event, StreamPosition Position);

/// <summary>
/// Reads what waits for a webhook. Events go in batches from one snapshot to the next, and by id within a batch. Those
/// of one pair get their ids under its lock and commit in that order, so this is the order in which they took effect.
/// </summary>
internal sealed class WebhookBacklog(Database database, EventLog log, ChangeLog changes, Freshness freshness)
{
    private const int Page = 500;

    // Bounds the rows that one statement looks at, however long the backlog and however rare its kinds.
    private const int IdsAtOnce = 20_000;

    private const string NowSql = $"""
        SELECT pg_current_snapshot()::text, clock_timestamp(), {ChangeLog.ServerStartSql} FROM pg_stat_bgwriter
        """;

    private static readonly Viewer Admin = new(Key: null, IsAdmin: true);

    public async Task<ServerMoment> FindNowAsync(CancellationToken ct)
    {
        var rows = await database.ReadPrimaryAsync(db =>
            db.ReadAsync(NowSql, [], rows => rows.ToListAsync(ReadMoment, ct), ct)
        );

        // The snapshot may see users whom a standby lacks, and their events must not pass for those of deleted users.
        freshness.HearOfChanges();
        return rows[0];
    }

    public async Task<Backlog> FindAsync(WebhookState state, ChangeKind[] kinds, CancellationToken ct)
    {
        var query = new EventQuery(Owner: null, kinds, Admin);
        var now = await FindNowAsync(ct);
        var stored = StreamPosition.Parse(state.Position)
            ?? throw new InvalidOperationException("The stored position is damaged.");
        var from = state.ServerStart == now.ServerStart ? stored : await CarryOverAsync(query, stored, now, ct);
        return new(query, from, now);
    }

    public async Task<int> CountAsync(Backlog backlog, int limit, CancellationToken ct)
    {
        var count = 0;
        foreach (var batch in BatchesOf(backlog))
        {
            count += await log.CountAsync(backlog.Query, RangeOf(batch), batch.Id, limit - count, ct);
        }

        return count;
    }

    /// <summary>Reads a page at a time, and holds no connection in between.</summary>
    public async IAsyncEnumerable<WaitingEvent[]> ReadAsync(
        Backlog backlog,
        [EnumeratorCancellation] CancellationToken ct
    )
    {
        var query = backlog.Query;
        foreach (var batch in BatchesOf(backlog))
        {
            var range = RangeOf(batch);
            var (afterId, lastId) = await FindIdsAsync(query, batch, ct);
            while (afterId < lastId)
            {
                var highestId = Math.Min(afterId + IdsAtOnce, lastId);
                var rows = await log.ReadRangeAsync(query, range.UpTo(highestId), afterId, Page, ct);
                var events = await log.SeeAsync(rows, query, ct);
                yield return Array.ConvertAll(events, one => new WaitingEvent(one, batch with { Id = one.Change.Id }));
                afterId = rows.Length == Page ? rows[^1].Id : highestId;
            }
        }
    }

    private static ServerMoment ReadMoment(DbDataReader row) =>
        new(Snapshot.Parse(row.GetString(0)) with { TakenAt = row.GetDateTime(1) }, row.GetDateTime(2));

    /// <summary>The rest of the last batch, and all that came since, each as the position before it.</summary>
    private static IEnumerable<StreamPosition> BatchesOf(Backlog backlog)
    {
        StreamPosition[] batches = [backlog.From, new(Id: 0, backlog.From.Upto!, backlog.Now.Snapshot)];
        return batches.Where(batch => !batch.Before.Includes(batch.Upto!));
    }

    private static LogRange RangeOf(StreamPosition batch) => LogRange.Between(batch.Before, batch.Upto!);

    /// <summary>Between which ids the rest of a batch lies.</summary>
    private async Task<(long AfterId, long LastId)> FindIdsAsync(
        EventQuery query,
        StreamPosition batch,
        CancellationToken ct
    )
    {
        // A survey reads the whole batch, and a receiver that often asks for a pause would cause one each time.
        if (batch.Id > 0)
        {
            var (_, endOfLog) = await log.FindEndAsync(ct);
            return (batch.Id, endOfLog);
        }

        var span = await log.SurveyAsync(query, RangeOf(batch), afterId: 0, ct);
        return span is null ? (0, 0) : (span.FirstId - 1, span.LastId);
    }

    /// <summary>After a restart, a failover or a restore, which may give transaction ids another meaning.</summary>
    private async Task<StreamPosition> CarryOverAsync(
        EventQuery query,
        StreamPosition stored,
        ServerMoment now,
        CancellationToken ct
    )
    {
        if (!changes.IsSettledFor(now.ServerStart))
        {
            throw new RefusedException(Refusal.Unavailable, "This node has yet to read the new server's change log.");
        }

        var upto = stored.Upto!;
        if (now.Snapshot.Includes(upto) && await log.SurveyAsync(query, LogRange.WronglySeenBy(upto), 0, ct) is null)
        {
            return stored;
        }

        // No position can name just these events. All from the first of them on may repeat a few, and skip none.
        var missed = LogRange.MissedOnAnotherServer(stored.Id, stored.Before, upto, now.Snapshot);
        return await log.SurveyAsync(query, missed, afterId: 0, ct) is { } span
            ? new(span.FirstId - 1, Snapshot.Empty, now.Snapshot)
            : now.Position;
    }
}
