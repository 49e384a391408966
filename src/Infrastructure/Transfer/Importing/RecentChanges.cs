using System.Diagnostics;
using Social.Domain.Entities;
using Social.Infrastructure.Changes;
using Social.Infrastructure.Data;

namespace Social.Infrastructure.Transfer.Importing;

/// <summary>A moment in the change log. Every later statement sees all that was committed before it.</summary>
internal sealed record LogMark(Snapshot Snapshot, long Timestamp)
{
    public static async Task<LogMark> TakeAsync(Write write, CancellationToken ct)
    {
        var timestamp = Stopwatch.GetTimestamp();
        var snapshot = await write.ScalarAsync<string>("SELECT pg_current_snapshot()::text", ct);
        return new(Snapshot.Parse(snapshot!), timestamp);
    }
}

/// <summary>What other transactions have committed since a mark, in <c>import_changes</c>.</summary>
internal static class RecentChanges
{
    public const string Pairs =
        "SELECT user_key AS from_key, other_key AS to_key FROM import_changes WHERE other_key IS NOT NULL";

    // Upkeep goes by when a change was written, which is a little before its commit.
    private static readonly TimeSpan SurelyKept = Upkeep.ChangeLife - TimeSpan.FromMinutes(5);

    public static string Users { get; } = $"SELECT user_key FROM import_changes WHERE kind = {(int)ChangeKind.User}";

    public static Task PrepareAsync(Write write, CancellationToken ct) =>
        write.ExecuteAsync(
            "CREATE TEMP TABLE import_changes (kind smallint, user_key int, other_key int) ON COMMIT DROP",
            ct
        );

    /// <returns>False if the log does not name them all.</returns>
    public static async Task<bool> TryReadAsync(Write write, LogMark since, CancellationToken ct)
    {
        // The upper bound excludes nothing that is visible. It tells the planner that the range is narrow.
        var namesAll = await write.ScalarAsync<bool>(
            $$"""
            TRUNCATE import_changes;
            INSERT INTO import_changes
                SELECT kind, user_key, other_key FROM changes
                WHERE xid >= '{{since.Snapshot.Xmax}}' AND xid < pg_snapshot_xmax(pg_current_snapshot())
                UNION SELECT kind, user_key, other_key FROM changes
                WHERE xid = ANY ('{{{string.Join(',', since.Snapshot.InProgress)}}}');
            ANALYZE import_changes;
            SELECT NOT EXISTS (SELECT FROM import_changes WHERE kind = {{(int)ChangeKind.Everything}})
            """,
            ct
        );
        return namesAll && Stopwatch.GetElapsedTime(since.Timestamp) < SurelyKept;
    }
}
