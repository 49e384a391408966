using System.Collections.Concurrent;

namespace Social.Benchmarks.Baselines;

/// <summary>What a statement returns after a user's summary, in this order.</summary>
internal readonly record struct HandColumns(bool Flags, bool Sections);

/// <summary>The SQL of <see cref="HandSql"/>. $1 is the user in the path, and $2 the viewer or the target.</summary>
internal static class HandStatements
{
    private const string Owner = "(SELECT key FROM users WHERE id = $1)";
    private const string Other = "(SELECT key FROM users WHERE id = $2)";

    private const string Summary =
        "users.key, id, handle, coalesce(display_name, handle), avatar_url, verified, private";

    // The viewer is looked up once, and each of their edge lists is read once. That is the least work for a viewer
    // with few edges, as the benchmark's have, though it would not do for one with a million.
    private const string Viewer = $"WITH viewer AS MATERIALIZED {Other}";

    private const string Sections = """
        hide_counts, coalesce(bio, ''), location, website, pronouns, banner_url, coalesce(user_links.json::text, '[]'),
        coalesce(followers, 0), coalesce(following, 0)
        """;

    private const string SectionJoins = """
        LEFT JOIN user_about ON user_about.user_key = users.key
        LEFT JOIN user_links ON user_links.user_key = users.key
        CROSS JOIN LATERAL (SELECT sum(followers), sum(following) FROM counters WHERE user_key = users.key)
            AS counts (followers, following)
        """;

    private static readonly string Flags = string.Join(
        ", ",
        Among("to_key", "follows", "from_key"),
        Among("from_key", "follows", "to_key"),
        Among("to_key", "requests", "from_key"),
        Among("from_key", "requests", "to_key"),
        Among("to_key", "blocks", "from_key"),
        Among("to_key", "mutes", "from_key")
    );

    private static readonly ConcurrentDictionary<(HandColumns, bool), string> Pages = [];
    private static readonly ConcurrentDictionary<HandColumns, string> PopUps = [];

    /// <summary>For each id in $2: the id, the flags, and whether it is open to the user; null for no account.</summary>
    public static string Checks { get; } =
        $"""
            WITH viewer AS MATERIALIZED {Owner}
            SELECT name, {Flags}, NOT private OR id = $1
            FROM unnest((SELECT $2::text[])) WITH ORDINALITY AS asked (name, place) LEFT JOIN users ON id = name
            ORDER BY place
            """;

    public static string Follow { get; } =
        Counted(
            $"INSERT INTO follows (from_key, to_key, at) VALUES ({Owner}, {Other}, now()) ON CONFLICT DO NOTHING",
            +1
        );

    public static string Unfollow { get; } =
        Counted($"DELETE FROM follows WHERE from_key = {Owner} AND to_key = {Other}", -1);

    /// <summary>The last column is the follow's date. A cursor is the last two parameters.</summary>
    public static string Page(HandColumns columns, bool hasCursor) =>
        Pages.GetOrAdd((columns, hasCursor), shape => ComposePage(shape.Item1, shape.Item2));

    public static string PopUp(HandColumns columns) =>
        PopUps.GetOrAdd(columns, shape => $"{Select(shape)} FROM users {SectionJoins} WHERE id = $1");

    // The limit comes before the join, so that one generic plan suits both the largest list and the smallest.
    private static string ComposePage(HandColumns columns, bool hasCursor)
    {
        var cursor = columns.Flags ? "($3, $4)" : "($2, $3)";
        var seek = hasCursor ? $"AND (at, from_key) < {cursor}" : "";
        var joins = columns.Sections ? SectionJoins : "";
        return $"""
            {Select(columns)}, page.at
            FROM (SELECT from_key, at FROM follows WHERE to_key = {Owner} {seek}
                  ORDER BY at DESC, from_key DESC LIMIT {ItemPage.RowsToRead}) AS page
            JOIN users ON users.key = page.from_key {joins}
            ORDER BY page.at DESC, page.from_key DESC
            """;
    }

    private static string Select(HandColumns columns)
    {
        var start = columns.Flags ? $"{Viewer} SELECT {Summary}, {Flags}" : $"SELECT {Summary}";
        return columns.Sections ? $"{start}, {Sections}" : start;
    }

    private static string Among(string other, string table, string own) =>
        $"users.key = ANY (ARRAY(SELECT {other} FROM {table} WHERE {own} = (SELECT key FROM viewer)))";

    // Lanes keep follows of one account from queueing on its row.
    // Key order keeps those that share a lane from deadlocking.
    private static string Counted(string change, int step) =>
        $"""
            WITH moved AS ({change} RETURNING from_key, to_key)
            INSERT INTO counters AS counter (user_key, lane, followers, following)
            SELECT user_key, pg_backend_pid() % 32, followers, following
            FROM moved, LATERAL (VALUES (to_key, {step}, 0), (from_key, 0, {step}))
                AS ends (user_key, followers, following)
            ORDER BY user_key
            ON CONFLICT (user_key, lane) DO UPDATE
            SET followers = counter.followers + excluded.followers, following = counter.following + excluded.following
            """;
}
