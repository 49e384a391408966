using Social.Domain.Entities;
using Social.Infrastructure.Data.Tables;

namespace Social.Infrastructure.Transfer.Importing;

/// <summary>
/// What decides a row of edges, as SQL. In it, <c>staged</c> is the row, and <c>one</c> and <c>other</c> are its users.
/// </summary>
internal static class EdgeRules
{
    public const string NotSelf = "staged.from_id <> staged.to_id";

    public const string HasEnded = "(staged.until <= now()) IS TRUE";

    /// <summary>Of repeated rows, the one that lasts longest counts.</summary>
    public const string LatestEnd = "nullif(max(coalesce(staged.until, 'infinity')), 'infinity')";

    public static string IsBlocked { get; } = PairIn(BothWays("blocks"));

    /// <summary>For a request. Unknown users are created public.</summary>
    public static string IsUnneeded { get; } = $"(other.private IS NOT TRUE OR {IsStored(EdgeKinds.Follows)})";

    public static string IsStored(EdgeKind kind) => PairIn(kind.WithHeldSql());

    /// <summary>The rows that make an edge, repeats included.</summary>
    public static string IsNew(EdgeImport import)
    {
        var condition = $"{NotSelf} AND NOT {IsStored(import.Kind)}";
        condition += import.Kind.CanEnd ? $" AND NOT {HasEnded}" : "";
        condition += import.NeedsConsent ? $" AND NOT {IsBlocked}" : "";
        return import == EdgeImport.Requests ? $"{condition} AND NOT {IsUnneeded}" : condition;
    }

    /// <summary>The rows beside their users.</summary>
    /// <param name="users">A table with their ids and keys.</param>
    public static string Keyed(string users) =>
        $"""
            import_rows AS staged
            JOIN {users} AS one ON one.id = staged.from_id
            JOIN {users} AS other ON other.id = staged.to_id
            """;

    public static string EarliestDate(StagedEdges staged) => $"min(coalesce({staged.At}, statement_timestamp()))";

    public static string Columns(EdgeKind kind) => $"from_key, to_key, at{(kind.CanEnd ? ", until" : "")}";

    public static string BothWays(string edges) =>
        $"(SELECT from_key, to_key FROM {edges} UNION ALL SELECT to_key, from_key FROM {edges})";

    /// <summary>What the follows in <c>moved</c> add to the counters, or with a step of -1 take from them.</summary>
    /// <remarks>
    /// Grouping each end by itself is faster, over millions of follows, than making two rows of each.
    /// </remarks>
    public static string Gains(int step) =>
        $"""
            SELECT key, {step} * coalesce(followers, 0), {step} * coalesce(following, 0)
            FROM (SELECT to_key AS key, count(*) AS followers FROM moved GROUP BY 1) AS followed
            FULL JOIN (SELECT from_key AS key, count(*) AS following FROM moved GROUP BY 1) AS follower USING (key)
            ORDER BY key
            """;

    private static string PairIn(string edges) =>
        $"EXISTS (SELECT FROM {edges} AS edge WHERE edge.from_key = one.key AND edge.to_key = other.key)";
}
