namespace Social.Benchmarks.Load;

/// <summary>
/// Takes a throwaway graph back to its first state, so that no round inherits the rows, counter lanes or dead tuples of
/// another.
/// </summary>
internal sealed class Rewind(Database database, DateTime since, CancellationToken ct)
{
    public static async Task<Rewind> MarkAsync(Graph copy, CancellationToken ct)
    {
        // Whether autovacuum happened to wake in a round would decide its rate.
        await copy.Database.ExecuteAsync(
            """
            CREATE UNLOGGED TABLE first_counters WITH (autovacuum_enabled = false) AS SELECT * FROM counters;
            ALTER TABLE first_counters ADD PRIMARY KEY (user_key, lane);
            ALTER TABLE follows SET (autovacuum_enabled = false);
            ALTER TABLE counters SET (autovacuum_enabled = false);
            ANALYZE first_counters
            """,
            ct
        );
        return new(copy.Database, await copy.Database.ScalarAsync<DateTime>("SELECT now()", ct), ct);
    }

    /// <summary>Fails unless the counters had moved in step with the follows.</summary>
    /// <returns>How many follows had been added.</returns>
    public async Task<long> RunAsync()
    {
        var counts = await database.ScalarAsync<long[]>(
            $"""
            WITH moved AS (
                SELECT user_key, lane, now.followers - coalesce(first.followers, 0) AS followers,
                    now.following - coalesce(first.following, 0) AS following, first.lane IS NULL AS is_new
                FROM counters AS now LEFT JOIN first_counters AS first USING (user_key, lane)
                WHERE (now.followers, now.following) IS DISTINCT FROM (first.followers, first.following)),
            gone AS (DELETE FROM follows WHERE at >= '{since:O}' RETURNING 1),
            lanes AS (
                DELETE FROM counters USING moved
                WHERE is_new AND (counters.user_key, counters.lane) = (moved.user_key, moved.lane)),
            counts AS (
                UPDATE counters
                SET followers = counters.followers - moved.followers, following = counters.following - moved.following
                FROM moved WHERE NOT is_new AND (counters.user_key, counters.lane) = (moved.user_key, moved.lane)),
            log AS (DELETE FROM changes),
            recent AS (DELETE FROM recent_events)
            SELECT ARRAY[(SELECT count(*) FROM gone), coalesce(sum(followers), 0), coalesce(sum(following), 0)]
            FROM moved
            """,
            ct
        );
        Check.Count(counts[1], counts[0], "more followers in the counters");
        Check.Count(counts[2], counts[0], "more followed accounts in the counters");
        await database.ExecuteAsync(
            "VACUUM (INDEX_CLEANUP ON, TRUNCATE OFF) follows, counters, changes, recent_events",
            ct
        );

        // A page's first change after a checkpoint logs all of it, so every round starts just after one.
        await database.ExecuteAsync("CHECKPOINT", ct);
        return counts[0];
    }
}
