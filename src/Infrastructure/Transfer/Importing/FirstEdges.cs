using Social.Infrastructure.Data;
using Social.Infrastructure.Follows;
using static Social.Infrastructure.Transfer.Importing.EdgeRules;

namespace Social.Infrastructure.Transfer.Importing;

/// <summary>Stores the rows of <c>import_rows</c> in a store without users, where nothing is in their way.</summary>
internal static class FirstEdges
{
    private const int ManyUsers = 1000;

    /// <summary>The caller holds the whole graph's lock.</summary>
    public static async Task<EdgeCounts> WriteAsync(
        Write write,
        EdgeImport import,
        StagedEdges staged,
        IProgress<TransferProgress>? progress,
        CancellationToken ct
    )
    {
        var unneeded = await new EdgeForecast(write, import).CountUnneededAsync(ct);
        var users = await UnknownUsers.CreateAsync(write, ct);
        if (users >= ManyUsers)
        {
            await write.ExecuteAsync("ANALYZE users (key, id)", ct);
        }

        progress?.Report(new($"Writing {import.Name}"));
        var created = await write.ScalarAsync<long>(InsertSql(import, staged), ct);
        return new()
        {
            Users = users,
            Created = created,
            Unneeded = unneeded,
        };
    }

    // In key order, which fills two of the three indexes page by page. The lock makes ON CONFLICT needless.
    private static string InsertSql(EdgeImport import, StagedEdges staged)
    {
        var until = import.Kind.CanEnd ? $", {LatestEnd}" : "";
        var counted = import == EdgeImport.Follows ? $", counted AS ({Counters.Add(Gains(+1))})" : "";
        return $"""
            WITH moved AS (
                INSERT INTO {import.Kind.Table} ({Columns(import.Kind)})
                SELECT one.key, other.key, {EarliestDate(staged)}{until}
                FROM {Keyed("users")} WHERE {IsNew(import)} GROUP BY 1, 2 ORDER BY 1, 2
                RETURNING from_key, to_key){counted}
            SELECT count(*) FROM moved
            """;
    }
}
