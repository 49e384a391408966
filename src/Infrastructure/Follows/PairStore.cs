using Social.Domain.Entities;
using Social.Domain.Relationships;
using Social.Infrastructure.Data;

namespace Social.Infrastructure.Follows;

/// <summary>A pair before and after an action, as the actor sees it.</summary>
/// <param name="Action">Null when the edges go because their user does.</param>
internal readonly record struct PairChange(int Actor, int Other, PairAction? Action, Pair Before, Pair After)
{
    /// <summary>For a mute, when it is to end.</summary>
    public DateTime? Until { get; init; }

    /// <summary>Whether the actor's mute is new, or has another end than before.</summary>
    public bool WritesMute { get; init; }

    public Pair Added => After & ~Before;

    public Pair Removed => Before & ~After;
}

/// <summary>Turns changes of pairs into rows: edges, counters and the change log.</summary>
internal static class PairStore
{
    // A mute that has ended may still have its row, and then starts afresh. Npgsql sends the last time there is as
    // infinity, which is no end.
    private const string MuteSql = """
        INSERT INTO mutes AS mute (from_key, to_key, until, at)
        SELECT one, other, nullif(until, 'infinity'), statement_timestamp()
        FROM unnest({0}, {1}, {2}) AS wanted (one, other, until)
        ON CONFLICT (from_key, to_key) DO UPDATE
        SET until = excluded.until, at = CASE WHEN mute.until <= now() THEN excluded.at ELSE mute.at END
        """;

    /// <summary>
    /// Queues a bounded number of statements, however many pairs change. The caller holds their locks.
    /// </summary>
    /// <param name="changes">Each edge is in at most one of them.</param>
    public static void Save(Write write, List<PairChange> changes)
    {
        var removed = changes.ConvertAll(change => new PairEdges(change.Actor, change.Other, change.Removed));
        var added = changes.ConvertAll(change => new PairEdges(
            change.Actor,
            change.Other,
            change.Added & ~Pair.Muting
        ));
        foreach (var kind in EdgeKinds.All)
        {
            write.Queue(kind, removed, DeleteSql);
            write.Queue(kind, added, InsertSql);
        }

        SaveMutes(write, changes.FindAll(change => change.WritesMute));
        foreach (var change in changes)
        {
            Log(write, change);
        }
    }

    /// <summary>Removes edges that are held aside. They are in no count and no cache.</summary>
    public static void RemoveHeld(Write write, List<PairEdges> pairs)
    {
        foreach (var kind in EdgeKinds.Holdable)
        {
            write.Queue(kind.Held!, pairs, DeleteSql);
        }
    }

    private static void SaveMutes(Write write, List<PairChange> mutes)
    {
        if (mutes.Count > 0)
        {
            write.Queue(
                MuteSql,
                mutes.Select(mute => mute.Actor).ToArray(),
                mutes.Select(mute => mute.Other).ToArray(),
                mutes.Select(mute => mute.Until).ToArray()
            );
        }
    }

    // The statement's time, not the transaction's: that began before any wait for the locks.
    private static string InsertSql(EdgeKind kind) =>
        Counted(
            kind,
            step: +1,
            $$"""
            INSERT INTO {{kind.Table}} (from_key, to_key, at)
            SELECT *, statement_timestamp() FROM unnest({0}, {1}) ON CONFLICT DO NOTHING
            """
        );

    private static string DeleteSql(EdgeKind kind) =>
        Counted(
            kind,
            step: -1,
            $$"""
            DELETE FROM {{kind.Table}} USING unnest({0}, {1}) AS gone (one, other)
            WHERE from_key = one AND to_key = other
            """
        );

    // Counters move only by the rows that were really inserted or deleted.
    private static string Counted(EdgeKind kind, int step, string sql)
    {
        if (kind != EdgeKinds.Follows)
        {
            return sql;
        }

        return $"WITH moved AS ({sql} RETURNING from_key, to_key)\n{Counters.CountEdges("moved", step)}";
    }

    /// <summary>Logs the change for every node, with its events.</summary>
    public static void Log(Write write, PairChange change)
    {
        var forOther = Change.OfPair(change.Other, change.Actor, KindForOther(change));
        if (change.Before == change.After && !change.WritesMute)
        {
            write.Confirm(forOther);
            return;
        }

        write.Log(forOther);
        if (forOther.Kind == ChangeKind.Accepted)
        {
            write.Log(Change.OfPair(change.Actor, change.Other, ChangeKind.Followed));
        }
    }

    // A block is one event whatever it ends, so that not even a gap in the ids tells it from another change.
    private static ChangeKind KindForOther(PairChange change) =>
        change switch
        {
            { Action: null } => ChangeKind.Pair,
            { Action: PairAction.Block } => ChangeKind.Blocked,
            { WritesMute: true } => ChangeKind.Muted,
            _ when change.Added.Has(Pair.Following) => ChangeKind.Followed,
            _ when change.Added.Has(Pair.Requested) => ChangeKind.Requested,
            _ when change.Added.Has(Pair.FollowedBy) => ChangeKind.Accepted,
            _ when change.Removed.Has(Pair.Following) => ChangeKind.Unfollowed,
            _ when change.Removed.Has(Pair.FollowedBy) => ChangeKind.Removed,
            _ when change.Removed.Has(Pair.Requested) => ChangeKind.Withdrawn,
            _ when change.Removed.Has(Pair.RequestedBy) => ChangeKind.Rejected,
            _ when change.Removed.Has(Pair.Blocking) => ChangeKind.Unblocked,
            _ when change.Removed.Has(Pair.Muting) => ChangeKind.Unmuted,
            _ => ChangeKind.Pair,
        };
}
