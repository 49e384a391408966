using Microsoft.EntityFrameworkCore;
using Social.Domain.Entities;
using Social.Infrastructure.Data;
using Social.Infrastructure.Data.Tables;
using Social.Infrastructure.Users;

namespace Social.Infrastructure.Follows;

/// <summary>
/// Compares counters with edges and tests the graph's invariants. Each test is one statement and so sees one moment,
/// which lets it run beside live writes.
/// </summary>
public sealed class GraphCheck(Database database, Writer writer, UserRemover remover)
{
    /// <summary>How many faults of one kind are listed.</summary>
    public const int MostOfAKind = 100;

    private const string AcrossBlock = """
        (edge.from_key, edge.to_key) IN (
            SELECT from_key, to_key FROM blocks UNION ALL SELECT to_key, from_key FROM blocks)
        """;

    private const string Settled = "(SELECT key FROM users WHERE suspended AND NOT sweeping)";
    private const string HasSettledEnd = $"edge.from_key IN {Settled} OR edge.to_key IN {Settled}";

    private const string WrongCounts = """
        SELECT user_key, sum(followers) AS followers, sum(following) AS following,
            sum(counted_followers) AS counted_followers, sum(counted_following) AS counted_following
        FROM (SELECT to_key, count(*), 0, 0, 0 FROM follows GROUP BY to_key
              UNION ALL SELECT from_key, 0, count(*), 0, 0 FROM follows GROUP BY from_key
              UNION ALL SELECT user_key, 0, 0, followers, following FROM counters)
            AS parts (user_key, followers, following, counted_followers, counted_following)
        GROUP BY user_key
        HAVING sum(followers) <> sum(counted_followers) OR sum(following) <> sum(counted_following)
        """;

    private const string DescribeWrongCounts = $"""
        SELECT format(
            'User %L has %s followers and follows %s, but the counters say %s and %s.',
            id, followers, following, counted_followers, counted_following)
        FROM ({WrongCounts}) AS wrong JOIN users ON key = user_key
        """;

    private const string CountCorrections = $"""
        SELECT user_key, followers - counted_followers, following - counted_following FROM ({WrongCounts}) AS wrong
        """;

    // A request from a user who is not present cannot be accepted. It goes when that user does.
    private static readonly string ToPublicAccount = $"""
        EXISTS (SELECT FROM users WHERE key = edge.to_key AND NOT private)
        AND NOT EXISTS (SELECT FROM users WHERE key = edge.from_key AND NOT {Presence.Sql()})
        """;

    private static readonly string HasNoReasonToWait = $"""
        NOT EXISTS (
            SELECT FROM users
            WHERE key IN (edge.from_key, edge.to_key) AND (suspended OR sweeping OR NOT {Presence.Sql()}))
        """;

    private static readonly string BesideFollow = $"{IsIn("follows")} OR {IsIn("held_follows")}";

    // A node of a version that kept no blocks may have created the user again.
    private static readonly string ReturnedUsers = $"""
        FROM outlasting_blocks JOIN users ON id_hash = {IdRecordTables.HashSql("id")}
        WHERE EXISTS (SELECT FROM outlasting_blocks) AND {Presence.Sql()}
        """;

    /// <summary>Edges that must not exist, and that a repair deletes.</summary>
    private static readonly FaultyEdges[] Forbidden =
    [
        .. EdgeKinds.Stored.SelectMany(ForbiddenOfAnyKind),
        .. EdgeKinds.Holdable.SelectMany(ForbiddenOfHoldable),
        new("requests", "stands beside a follow", BesideFollow, ChangeKind.Rejected),
        new("held_requests", "stands beside a follow", BesideFollow, ChangeKind.Rejected),
    ];

    /// <summary>Edges that a repair accepts, holds or brings back.</summary>
    private static readonly FaultyEdges[] Overdue =
    [
        new("requests", "waits for a public account", ToPublicAccount),
        new("held_requests", "waits for a public account", ToPublicAccount),
        .. EdgeKinds.Holdable.SelectMany(Misplaced),
    ];

    /// <summary>A sentence for each fault, naming its users.</summary>
    public async Task<List<string>> FindAsync(CancellationToken ct)
    {
        await using var db = database.OnPrimary();
        await using var transaction = await LongTransaction.BeginAsync(db, ct);
        return await FindAsync(db, ct);
    }

    internal static async Task<List<string>> FindAsync(SocialDb db, CancellationToken ct)
    {
        string[] queries =
        [
            .. Forbidden.Concat(Overdue).Select(edges => edges.Describe()),
            $"SELECT format('A block on user %L is kept for their return, and they are back.', id) {ReturnedUsers}",
            DescribeWrongCounts,
        ];
        var faults = new List<string>();
        foreach (var query in queries.Select(query => $"{query} LIMIT {MostOfAKind}"))
        {
            faults.AddRange(await db.Database.SqlQueryRaw<string>(query).ToListAsync(ct));
        }

        return faults;
    }

    /// <summary>Mends every fault in one transaction. Other writes wait meanwhile.</summary>
    public async Task RepairAsync(CancellationToken ct)
    {
        await remover.ResumeAsync(ct);
        await new Suspensions(writer, database).ResumeAsync(ct);
        await writer.RunLongAsync(write => RepairAsync(write, ct), commit: true, ct);
    }

    private static async Task<bool> RepairAsync(Write write, CancellationToken ct)
    {
        write.Queue(Locks.TakeBulkTurnSql);
        await write.LockAsync([Locks.WholeGraph], ct);
        var restore = OutlastingBlocks.RestoreSql($"SELECT key {ReturnedUsers}");
        await EdgeEvents.RunAsync(write, ChangeKind.Blocked, restore, [], ct);
        foreach (var edges in Forbidden)
        {
            var delete = $"DELETE FROM {edges.Table} AS edge WHERE {edges.Condition}";
            if (edges.Ending is { } ending)
            {
                await EdgeEvents.RunAsync(write, ending, delete, [], ct);
            }
            else
            {
                write.Queue(delete);
            }

            await write.FlushAsync(ct);
        }

        var requests = EdgeKinds.Requests.WithHeldSql();
        var publicWithRequests = $"SELECT DISTINCT to_key FROM {requests} AS edge WHERE {ToPublicAccount}";
        foreach (var owner in await write.Db.Database.SqlQueryRaw<int>(publicWithRequests).ToListAsync(ct))
        {
            await EdgeCleanup.AcceptRequestsAsync(write, owner, ct);
        }

        foreach (var kind in EdgeKinds.Holdable)
        {
            write.Queue(HeldEdges.HoldAllSql(kind));
            write.Queue(HeldEdges.ReleaseAllSql(kind));
        }

        write.Queue(Counters.Add(CountCorrections));
        write.Log(new() { Kind = ChangeKind.Everything });
        return true;
    }

    private static FaultyEdges[] ForbiddenOfAnyKind(EdgeKind kind) =>
        [
            new(kind.Table, "is from a user who does not exist", NoUserAt("from_key")),
            new(kind.Table, "is to a user who does not exist", NoUserAt("to_key")),
            new(kind.Table, "joins a user to themself", "edge.from_key = edge.to_key", EdgeEvents.EndOf(kind)),
        ];

    private static FaultyEdges[] ForbiddenOfHoldable(EdgeKind kind) =>
        [
            new(kind.Table, "crosses a block", AcrossBlock, EdgeEvents.EndOf(kind)),
            new(kind.Held!.Table, "crosses a block", AcrossBlock, EdgeEvents.EndOf(kind)),
            new(kind.Held.Table, "is also in force", IsIn(kind.Table)),
        ];

    private static FaultyEdges[] Misplaced(EdgeKind kind) =>
        [
            new(kind.Table, "is in force, though one of them is suspended", HasSettledEnd),
            new(kind.Held!.Table, "waits, though neither of them is suspended", HasNoReasonToWait),
        ];

    private static string IsIn(string table) =>
        $"EXISTS (SELECT FROM {table} WHERE from_key = edge.from_key AND to_key = edge.to_key)";

    private static string NoUserAt(string column) => $"NOT EXISTS (SELECT FROM users WHERE key = edge.{column})";

    /// <param name="Ending">The event for deleting one. Null where it lacks a user, or lives on in a copy.</param>
    private sealed record FaultyEdges(string Table, string Fault, string Condition, ChangeKind? Ending = null)
    {
        /// <summary>A query with a sentence for each such edge.</summary>
        public string Describe()
        {
            var edge = Table.TrimEnd('s').Replace('_', ' ');
            var from = Name("from_key");
            var to = Name("to_key");
            return $"""
                SELECT format('The {edge} from %s to %s {Fault}.', {from}, {to}) FROM {Table} AS edge WHERE {Condition}
                """;
        }

        private static string Name(string column) =>
            $"coalesce((SELECT quote_literal(id) FROM users WHERE key = edge.{column}), 'key ' || edge.{column})";
    }
}
