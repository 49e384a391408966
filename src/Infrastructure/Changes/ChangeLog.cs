using System.Data;
using Npgsql;
using NpgsqlTypes;
using Social.Domain.Entities;
using Social.Infrastructure.Data;

namespace Social.Infrastructure.Changes;

/// <summary>What one poll found.</summary>
/// <param name="ServerStart">
/// Differs after a restart, a crash or a failover, any of which may have lost commits and hand out their ids again.
/// </param>
/// <param name="Changes">In the order of their ids; null when there were too many to list.</param>
internal sealed record Poll(Snapshot Snapshot, DateTime ServerStart, List<Change>? Changes);

/// <summary>
/// Reads the changes committed since a snapshot. Ids are not in commit order, so a reader that went by them would miss
/// a transaction that commits after a later one.
/// </summary>
internal sealed class ChangeLog(Database database)
{
    /// <summary>
    /// SQL for <see cref="Poll.ServerStart"/>, over pg_stat_bgwriter. When one server process crashes, the postmaster
    /// lives on and keeps its start time, but recovery resets the statistics.
    /// </summary>
    public const string ServerStartSql = "greatest(pg_postmaster_start_time(), stats_reset)";

    private const int MostChanges = 20_000;
    private const int SettleTimeoutSeconds = 600;

    // The upper bound excludes nothing that is visible. It tells the planner that the range is narrow.
    private static readonly string Sql = $"""
        SELECT now.snapshot, now.taken_at, now.server_start,
            c.id, c.xid, c.at, c.kind, c.user_key, c.other_key, c.names, c.quiet, c.until
        FROM (
            SELECT pg_current_snapshot()::text AS snapshot, clock_timestamp() AS taken_at,
                {ServerStartSql} AS server_start
            FROM pg_stat_bgwriter WHERE NOT pg_is_in_recovery() OFFSET 0) AS now
        LEFT JOIN (
            SELECT * FROM changes WHERE xid >= $1 AND xid < pg_snapshot_xmax(pg_current_snapshot())
            UNION ALL SELECT * FROM changes WHERE xid = ANY ($2)
            LIMIT {MostChanges + 1}) AS c ON true
        """;

    // A dump keeps the transaction ids of its old cluster. Those ahead of this one's would pass for new when it got
    // there. The former id is kept for the streams that were last read in the old cluster.
    private const string SettleSql = """
        BEGIN;
        SET LOCAL statement_timeout = 0;
        UPDATE changes SET xid = '0', former_xid = xid, restored_at = now()
        WHERE xid >= pg_snapshot_xmax(pg_current_snapshot());
        COMMIT
        """;

    private bool failed;
    private long settledFor;

    /// <summary>Whether restored rows have been marked as such since that start of the server.</summary>
    public bool IsSettledFor(DateTime serverStart) => Volatile.Read(ref settledFor) == serverStart.Ticks;

    /// <param name="since">Null takes a first snapshot, with no changes.</param>
    public Poll Read(Snapshot? since)
    {
        var primary = database.Hosts.Primary;
        try
        {
            var poll = Read(primary, since);
            if (!IsSettledFor(poll.ServerStart))
            {
                SettleRestoredChanges(primary);
                Volatile.Write(ref settledFor, poll.ServerStart.Ticks);
            }

            if (failed)
            {
                // Those opened meanwhile lead to wherever the host's name pointed then.
                primary.DropConnections();
            }

            failed = false;
            database.Deposed = null;
            return poll;
        }
        catch
        {
            // A new connection looks the name up again.
            primary.DropConnections();
            failed = true;
            throw;
        }
    }

    private Poll Read(DatabaseHost primary, Snapshot? since)
    {
        using var command = primary.Watch.CreateCommand(Sql);
        command.Parameters.Add(new() { NpgsqlDbType = NpgsqlDbType.Xid8, Value = since?.Xmax ?? long.MaxValue });
        command.Parameters.Add(new() { DataTypeName = "xid8[]", Value = since?.InProgress ?? [] });
        using var row = command.ExecuteReader();
        if (!row.Read())
        {
            database.Deposed = primary;
            throw new InvalidOperationException(
                "The server is a standby, and its log may be behind. Name the primary in ConnectionStrings:Social too."
            );
        }

        var snapshot = Snapshot.Parse(row.GetString("snapshot")) with { TakenAt = row.GetDateTime("taken_at") };
        var serverStart = row.GetDateTime("server_start");
        var changes = ReadChanges(row);
        if (changes.Count > MostChanges)
        {
            return new Poll(snapshot, serverStart, Changes: null);
        }

        return new Poll(snapshot, serverStart, [.. changes.OrderBy(change => change.Id)]);
    }

    /// <summary>Reads from the current row on. Without changes, the outer join gives one row that has none.</summary>
    private static List<Change> ReadChanges(NpgsqlDataReader row)
    {
        var changes = new List<Change>();
        if (row.IsDBNull("id"))
        {
            return changes;
        }

        do
        {
            changes.Add(ReadChange(row));
        } while (row.Read());

        return changes;
    }

    private static Change ReadChange(NpgsqlDataReader row) =>
        new()
        {
            Id = row.GetInt64("id"),
            Xid = row.GetFieldValue<ulong>("xid"),
            At = row.GetDateTime("at"),
            Kind = (ChangeKind)row.GetInt16("kind"),
            UserKey = row.GetInt32("user_key"),
            OtherKey = row.GetFieldValue<int?>("other_key"),
            Names = row.IsDBNull("names") ? null : row.GetFieldValue<string[]>("names"),
            Quiet = row.GetBoolean("quiet"),
            Until = row.GetFieldValue<DateTime?>("until"),
        };

    private static void SettleRestoredChanges(DatabaseHost primary)
    {
        using var settle = primary.Watch.CreateCommand(SettleSql);
        settle.CommandTimeout = SettleTimeoutSeconds;
        settle.ExecuteNonQuery();
    }
}
