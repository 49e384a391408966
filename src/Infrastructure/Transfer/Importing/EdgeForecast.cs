using Social.Domain.Entities;
using Social.Infrastructure.Data;
using Social.Infrastructure.Data.Tables;
using static Social.Infrastructure.Transfer.Importing.EdgeRules;

namespace Social.Infrastructure.Transfer.Importing;

/// <summary>
/// Counts what storing the rows of <c>import_rows</c> would do. Unlike writing and rolling back, that takes no lock,
/// uses up no keys and leaves no dead rows.
/// </summary>
internal sealed class EdgeForecast(Write write, EdgeImport import)
{
    // An unknown user has no key, and so no edge in the way.
    private const string KeyedIfKnown = """
        import_rows AS staged
        LEFT JOIN users AS one ON one.id = staged.from_id
        LEFT JOIN users AS other ON other.id = staged.to_id
        """;

    private static readonly string OfKnownUsers = Keyed("users");

    public async Task<EdgeCounts> CountAsync(CancellationToken ct)
    {
        var counts = new EdgeCounts { Users = await UnknownUsers.CountAsync(write, ct) };
        if (await ReturningBlocks.FindAsync(write, "import_ids", ct))
        {
            counts.Blocked = await MakeWayForReturningBlocksAsync(ct);
        }

        if (import.NeedsConsent)
        {
            counts.Blocked += await CountAsync($"{OfKnownUsers} WHERE EXISTS (SELECT FROM blocks) AND {IsBlocked}", ct);
        }

        if (import == EdgeImport.Blocks)
        {
            counts.FollowsEnded = await CountCrossedAsync(EdgeKinds.Follows, ct);
            counts.RequestsEnded = await CountCrossedAsync(EdgeKinds.Requests, ct);
        }

        var pairs = $"SELECT DISTINCT staged.from_id, staged.to_id FROM {KeyedIfKnown} WHERE {IsNew(import)}";
        counts.Created = await CountAsync($"({pairs}) AS pairs", ct);
        counts.Unneeded = await CountUnneededAsync(ct);
        return counts;
    }

    public async Task<long> CountUnneededAsync(CancellationToken ct)
    {
        if (import == EdgeImport.Requests)
        {
            return await CountAsync($"{KeyedIfKnown} WHERE {NotSelf} AND NOT {IsBlocked} AND {IsUnneeded}", ct);
        }

        return import.Kind.CanEnd ? await CountAsync($"import_rows AS staged WHERE {NotSelf} AND {HasEnded}", ct) : 0;
    }

    /// <summary>Takes out the rows that a returning block forbids or repeats.</summary>
    /// <returns>How many it forbids.</returns>
    private async Task<long> MakeWayForReturningBlocksAsync(CancellationToken ct)
    {
        const string Delete = "DELETE FROM import_rows WHERE (from_id, to_id) IN";
        const string OneWay = "SELECT blocker_id, blocked_id FROM import_returning";
        const string OtherWay = "SELECT blocked_id, blocker_id FROM import_returning";
        if (import == EdgeImport.Blocks)
        {
            await write.ExecuteAsync($"{Delete} ({OneWay})", ct);
        }

        return import.NeedsConsent ? await write.ExecuteAsync($"{Delete} ({OneWay} UNION ALL {OtherWay})", ct) : 0;
    }

    private Task<long> CountCrossedAsync(EdgeKind kind, CancellationToken ct) =>
        CountAsync(
            $"""
            {kind.WithHeldSql()} AS edge WHERE (from_key, to_key) IN (
                SELECT one.key, other.key FROM {OfKnownUsers} UNION ALL SELECT other.key, one.key FROM {OfKnownUsers})
            """,
            ct
        );

    private Task<long> CountAsync(string rows, CancellationToken ct) =>
        write.ScalarAsync<long>($"SELECT count(*) FROM {rows}", ct);
}
