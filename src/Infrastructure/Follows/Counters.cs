using Social.Infrastructure.Data;

namespace Social.Infrastructure.Follows;

/// <summary>
/// The SQL that moves counters. It belongs in the statement that changes the follows, fed by its RETURNING rows.
/// </summary>
internal static class Counters
{
    // The lowest lane that no other running transaction has, so that counter rows are never waited for.
    private static readonly string FreeLane = $"""
        (SELECT lane FROM (SELECT generate_series(0, {short.MaxValue})) AS lanes (lane)
         WHERE pg_try_advisory_xact_lock({Locks.Lanes} + lane) LIMIT 1)
        """;

    /// <summary>
    /// Adds <paramref name="step"/> to both users' counts for each row of <paramref name="edges"/>, a relation with
    /// from_key and to_key.
    /// </summary>
    public static string CountEdges(string edges, int step) =>
        Add(
            $"""
            SELECT user_key, sum(followers), sum(following)
            FROM {edges}, LATERAL (VALUES (to_key, {step}, 0), (from_key, 0, {step}))
                AS ends (user_key, followers, following)
            GROUP BY user_key
            """
        );

    /// <summary>Adds the rows of a query: user key, followers, following; one row a user.</summary>
    public static string Add(string deltas) =>
        $"""
            INSERT INTO counters AS counter (user_key, followers, following, lane)
            SELECT deltas.*, {FreeLane} FROM ({deltas}) AS deltas
            ON CONFLICT (user_key, lane) DO UPDATE
            SET followers = counter.followers + excluded.followers, following = counter.following + excluded.following
            """;

    /// <summary>
    /// Steps of a WITH clause that do what <see cref="Add"/> does, for a caller who holds the first lane but not the
    /// users' locks. It passes over users who are deleted meanwhile. A new row locks its user against a change of
    /// handle, and most users have one in this lane already.
    /// </summary>
    public static string StepsInFirstLane(string deltas) =>
        $"""
            deltas (user_key, followers, following) AS ({deltas}),
            raised AS (
                UPDATE counters AS counter
                SET followers = counter.followers + deltas.followers, following = counter.following + deltas.following
                FROM deltas WHERE counter.user_key = deltas.user_key AND lane = 0
                RETURNING counter.user_key),
            begun AS (
                INSERT INTO counters (user_key, followers, following, lane)
                SELECT deltas.*, 0 FROM deltas JOIN users ON key = user_key
                WHERE key IN (SELECT user_key FROM deltas EXCEPT SELECT user_key FROM raised)
                FOR KEY SHARE OF users)
            """;
}
