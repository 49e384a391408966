using Social.Domain.Entities;
using Social.Infrastructure.Data.Tables;

namespace Social.Infrastructure.Data;

/// <summary>The statements that add to the change log. They come after those that changed the edges.</summary>
internal static class ChangeRows
{
    private const string PairsSql =
        "INSERT INTO changes (kind, user_key, other_key) SELECT * FROM unnest({0}, {1}, {2})";

    // Whether an event is quiet is decided here, once, so that every reader and every retry is told the same.
    private static readonly string EventsSql = $$"""
        WITH noted AS (
            INSERT INTO recent_events AS recent (kind, user_key, other_key, at, repeated)
            SELECT *, statement_timestamp(), false FROM unnest({0}, {1}, {2})
            ON CONFLICT (user_key, other_key, kind) DO UPDATE
            SET at = excluded.at, repeated = recent.at > excluded.at - interval '{{RecentEvent.Life.TotalHours}} hours'
            RETURNING kind, user_key, other_key, repeated)
        INSERT INTO changes (kind, user_key, other_key, quiet, until)
        SELECT kind, user_key, other_key,
            repeated OR (
                SELECT true FROM mutes
                WHERE from_key = user_key AND to_key = other_key AND {{EdgeKinds.Mutes.InForceSql()}}) IS TRUE,
            CASE WHEN kind = {{(int)ChangeKind.Muted}}
            THEN (SELECT until FROM mutes WHERE from_key = other_key AND to_key = user_key) END
        FROM noted
        """;

    /// <param name="changes">With no event twice.</param>
    public static void Queue(Write write, List<Change> changes)
    {
        var ofPairs = changes.FindAll(change => change.OtherKey is not null);
        QueuePairs(write, PairsSql, ofPairs.FindAll(change => change.Kind < ChangeKind.Followed));
        QueuePairs(write, EventsSql, ofPairs.FindAll(change => change.Kind >= ChangeKind.Followed));
        foreach (var change in changes.Where(change => change.OtherKey is null))
        {
            write.Queue(
                "INSERT INTO changes (kind, user_key, names) VALUES ({0}, {1}, {2})",
                (short)change.Kind,
                change.UserKey,
                change.Names ?? []
            );
        }
    }

    private static void QueuePairs(Write write, string sql, List<Change> changes)
    {
        if (changes.Count > 0)
        {
            write.Queue(
                sql,
                changes.Select(change => (short)change.Kind).ToArray(),
                changes.Select(change => change.UserKey).ToArray(),
                changes.Select(change => change.OtherKey.GetValueOrDefault()).ToArray()
            );
        }
    }
}
