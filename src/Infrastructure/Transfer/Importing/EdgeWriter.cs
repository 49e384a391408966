using Social.Domain.Entities;
using Social.Infrastructure.Data;
using Social.Infrastructure.Follows;
using static Social.Infrastructure.Transfer.Importing.EdgeRules;

namespace Social.Infrastructure.Transfer.Importing;

/// <summary>
/// Stores the rows of <c>import_rows</c> as edges of one kind, and needs no lock for it. <c>import_pairs</c> has each
/// pair once, with its fate, so that any of them can be taken back and stored again when another write has touched it.
/// </summary>
internal sealed class EdgeWriter(Write write, EdgeImport import, StagedEdges staged)
{
    private const string All = "import_pairs";
    private const string Touched = "import_touched";
    private const string IsWritten = $"fate IN ({Fate.Stored}, {Fate.Held})";

    private readonly EdgeKind kind = import.Kind;

    public EdgeCounts Counts { get; } = new();

    /// <summary>Needs <c>import_keys</c>, and the first lane of the counters.</summary>
    public async Task WriteAsync(CancellationToken ct)
    {
        var isWanted = kind.CanEnd ? $"{NotSelf} AND NOT {HasEnded}" : NotSelf;
        await write.ExecuteAsync(
            $"""
            CREATE TEMP TABLE {All} (from_key, to_key, at, until, row_count, fate) ON COMMIT DROP AS
                SELECT one.key, other.key, {EarliestDate(staged)}, {LatestEnd}, count(*), {FateSql()}
                FROM {Keyed("import_keys")} WHERE {isWanted} GROUP BY 1, 2 ORDER BY 1, 2;
            CREATE UNIQUE INDEX ON {All} (from_key, to_key);
            ANALYZE {All} (from_key, to_key, fate);
            CREATE TEMP TABLE {Touched} (LIKE {All}) ON COMMIT DROP
            """,
            ct
        );

        // The tally takes away the rows whose users are still there.
        Counts.LeftOut = await write.ScalarAsync<long>(
            $"SELECT count(*) FROM import_rows AS staged WHERE {isWanted}",
            ct
        );
        Counts.Unneeded = kind.CanEnd ? await new EdgeForecast(write, import).CountUnneededAsync(ct) : 0;
        await StoreAsync(All, ct);
    }

    /// <summary>Finds the pairs for <see cref="RewriteAsync"/>: these, and all of <c>import_altered</c>.</summary>
    /// <param name="changed">A query for from_key and to_key, which may have them in either order.</param>
    /// <returns>How many there are, up to <paramref name="limit"/>.</returns>
    public Task<long> FindTouchedAsync(string changed, long limit, CancellationToken ct)
    {
        const string Altered = "(SELECT key FROM import_altered)";
        const string HasAlteredEnd = $"(from_key IN {Altered} OR to_key IN {Altered})";
        return write.ExecuteAsync(
            $"""
            TRUNCATE {Touched};
            WITH changed AS ({changed})
            INSERT INTO {Touched}
            SELECT * FROM {All} WHERE (from_key, to_key) IN {BothWays("changed")} AND NOT {HasAlteredEnd}
            UNION ALL SELECT * FROM {All} WHERE EXISTS {Altered} AND {HasAlteredEnd}
            LIMIT {limit}
            """,
            ct
        );
    }

    /// <summary>Takes back what was stored for the touched pairs, and stores them as things stand now.</summary>
    public async Task RewriteAsync(CancellationToken ct)
    {
        await write.ExecuteAsync($"ANALYZE {Touched} (from_key, to_key, fate)", ct);
        await TakeBackAsync(ct);
        await write.ExecuteAsync(
            $"""
            UPDATE {Touched} AS pair SET fate = {FateSql()}
            FROM import_keys AS one, import_keys AS other WHERE one.key = pair.from_key AND other.key = pair.to_key;
            ANALYZE {Touched} (fate)
            """,
            ct
        );
        await StoreAsync(Touched, ct);
        await write.ExecuteAsync(
            $"""
            UPDATE {All} AS pair SET fate = touched.fate FROM {Touched} AS touched
            WHERE pair.from_key = touched.from_key AND pair.to_key = touched.to_key AND pair.fate <> touched.fate
            """,
            ct
        );
    }

    private static string Those(string pairs, string condition) =>
        $"(SELECT from_key, to_key FROM {pairs} WHERE {condition})";

    private static string Delete(string table, string pairs) =>
        $"""
            DELETE FROM {table} AS edge USING {pairs} AS pair
            WHERE edge.from_key = pair.from_key AND edge.to_key = pair.to_key
            """;

    /// <summary>A statement that moves the counters by some follows, and selects their number.</summary>
    private static string Counted(string follows, int step) =>
        $"WITH moved AS ({follows}), {Counters.StepsInFirstLane(Gains(step))} SELECT count(*) FROM moved";

    private static string DeleteFollows(string pairs) =>
        Counted($"{Delete("follows", pairs)} RETURNING edge.from_key, edge.to_key", -1);

    private string FateSql() =>
        $"""
            CASE WHEN one.gone OR other.gone THEN {Fate.Gone}
                WHEN {(import.NeedsConsent ? IsBlocked : "false")} THEN {Fate.Blocked}
                WHEN {(import == EdgeImport.Requests ? IsUnneeded : "false")} THEN {Fate.Unneeded}
                WHEN {IsStored(kind)} THEN {Fate.Present}
                WHEN one.suspended OR other.suspended THEN {Fate.Held}
                ELSE {Fate.Stored} END
            """;

    // Rows that others can see are changed last, so that whoever else wants one waits for the shortest time.
    private async Task StoreAsync(string pairs, CancellationToken ct)
    {
        if (kind.CanEnd)
        {
            await write.ExecuteAsync($"{Delete(kind.Table, Those(pairs, IsWritten))} AND edge.until <= now()", ct);
        }

        await InsertAsync(kind, pairs, Fate.Stored, ct);
        if (kind.Held is { } held)
        {
            await InsertAsync(held, pairs, Fate.Held, ct);
        }

        await TallyAsync(pairs, +1, ct);
        if (import == EdgeImport.Follows)
        {
            await EndRequestsAsync(Those(pairs, IsWritten), ct);
            await write.ExecuteAsync(Counted(Those(pairs, $"fate = {Fate.Stored}"), +1), ct);
        }

        if (import == EdgeImport.Blocks)
        {
            var crossed = BothWays($"{Those(pairs, IsWritten)} AS block");
            Counts.RequestsEnded += await EndRequestsAsync(crossed, ct);
            Counts.FollowsEnded += await write.ExecuteAsync(Delete("held_follows", crossed), ct);
            Counts.FollowsEnded += await write.ScalarAsync<long>(DeleteFollows(crossed), ct);
        }
    }

    // In key order, which fills two of the three indexes page by page. Another write may have got there first.
    private Task<long> InsertAsync(EdgeKind into, string pairs, string fate, CancellationToken ct) =>
        write.ExecuteAsync(
            $"""
            WITH stored AS (
                INSERT INTO {into.Table} ({Columns(into)})
                SELECT {Columns(into)} FROM {pairs} WHERE fate = {fate} ORDER BY 1, 2
                ON CONFLICT DO NOTHING RETURNING from_key, to_key),
            missed AS ({Those(pairs, $"fate = {fate}")} EXCEPT SELECT * FROM stored)
            UPDATE {pairs} SET fate = {Fate.Present} WHERE (from_key, to_key) IN (SELECT * FROM missed)
            """,
            ct
        );

    private Task<long> EndRequestsAsync(string pairs, CancellationToken ct) =>
        write.ExecuteAsync($"{Delete("requests", pairs)}; {Delete("held_requests", pairs)}", ct);

    // What an edge has ended stays ended. Those rows are locked, so no write that would have kept them can commit.
    private async Task TakeBackAsync(CancellationToken ct)
    {
        await TallyAsync(Touched, -1, ct);
        var stored = Those(Touched, $"fate = {Fate.Stored}");
        await write.ExecuteAsync(import == EdgeImport.Follows ? DeleteFollows(stored) : Delete(kind.Table, stored), ct);
        if (kind.Held is { } held)
        {
            await write.ExecuteAsync(Delete(held.Table, Those(Touched, $"fate = {Fate.Held}")), ct);
        }
    }

    private async Task TallyAsync(string pairs, int step, CancellationToken ct)
    {
        static string RowsWhere(string condition) => $"coalesce(sum(row_count) FILTER (WHERE {condition}), 0)::bigint";

        var tally = await write.QueryAsync(
            $"""
            SELECT count(*) FILTER (WHERE {IsWritten}), {RowsWhere($"fate = {Fate.Blocked}")},
                {RowsWhere($"fate = {Fate.Unneeded}")}, {RowsWhere($"fate <> {Fate.Gone}")}
            FROM {pairs}
            """,
            row => (row.GetInt64(0), row.GetInt64(1), row.GetInt64(2), row.GetInt64(3)),
            ct
        );
        var (created, blocked, unneeded, kept) = tally[0];
        Counts.Created += step * created;
        Counts.Blocked += step * blocked;
        Counts.Unneeded += step * unneeded;
        Counts.LeftOut -= step * kept;
    }

    /// <summary>What becomes of a pair, as SQL.</summary>
    private static class Fate
    {
        public const string Stored = "1";

        /// <summary>Stored aside, since one of its users is suspended.</summary>
        public const string Held = "2";

        /// <summary>The edge is there, and not by this import.</summary>
        public const string Present = "3";

        public const string Blocked = "4";

        public const string Unneeded = "5";

        /// <summary>One of its users is deleted, or being deleted.</summary>
        public const string Gone = "6";
    }
}
