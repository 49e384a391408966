namespace Social.Infrastructure.Data;

/// <summary>An advisory lock, held until its transaction ends.</summary>
public readonly record struct AdvisoryLock(long Key, bool Exclusive);

/// <summary>
/// The advisory locks that order all writes. A transaction waits for them in key order (graph, id, pairs, users,
/// allowance), so they cannot deadlock. Unlike row locks they write nothing and queue fairly, so a stream of follows
/// cannot starve an edit. Each sort shares a fixed number of stripes, which bounds what a bulk action takes from the
/// server's lock table. Nodes of different versions must agree on these keys.
/// </summary>
public static class Locks
{
    private const int Stripes = 1024;

    // Spreads the pairs of one user over the stripes.
    private const long PairFactor = 40503;

    // "Soci" in ASCII keeps our keys apart from those of an app that shares the database.
    private const long Space = 0x536F6369L << 32;

    public const long Migration = Space;
    private const long Graph = Space + 1;
    private const long BulkTurn = Space + 2;
    private const long Ids = Space + (1 << 16);
    private const long Pairs = Space + (2 << 16);
    private const long Users = Space + (3 << 16);

    /// <summary>The first counter lane. Only an import waits for it. Other writes just try for lanes.</summary>
    public const long Lanes = Space + (4 << 16);

    private const long Allowances = Space + (5 << 16);

    /// <summary>Stops every other write, for imports and repairs. Reads go on.</summary>
    public static AdvisoryLock WholeGraph => new(Graph, Exclusive: true);

    /// <summary>
    /// SQL that lets one import, repair or fill write at a time, and comes before all other locks. Otherwise one could
    /// stop the whole graph and then wait for the uncommitted rows of another. Should the process lose its link, the
    /// server ends the transaction.
    /// </summary>
    internal static string TakeBulkTurnSql =>
        $"SET LOCAL idle_in_transaction_session_timeout = '2min'; SELECT pg_advisory_xact_lock({BulkTurn})";

    /// <summary>
    /// SQL that waits for the first counter lane. Run it before writing a row that its holder may want.
    /// </summary>
    internal static string TakeFirstLaneSql => $"SELECT pg_advisory_xact_lock({Lanes})";

    internal static AdvisoryLock PartOfGraph => new(Graph, Exclusive: false);

    /// <summary>For creating a user, who has no key yet.</summary>
    internal static AdvisoryLock Id(string id) => new(Ids + StripeOf(id), Exclusive: true);

    /// <summary>For counting one user's follows against their limits.</summary>
    internal static AdvisoryLock Allowance(string id) => new(Allowances + StripeOf(id), Exclusive: true);

    /// <summary>For changing a user. It also stops every change to that user's edges.</summary>
    internal static AdvisoryLock User(int key) => new(Users + (key % Stripes), Exclusive: true);

    /// <summary>For changing the edges between a user and each of the others, while none of them changes.</summary>
    internal static IEnumerable<AdvisoryLock> PairsOf(int user, IEnumerable<int> others)
    {
        yield return User(user) with
        {
            Exclusive = false,
        };
        foreach (var other in others)
        {
            var stripe = ((Math.Min(user, other) * PairFactor) + Math.Max(user, other)) % Stripes;
            yield return new(Pairs + stripe, Exclusive: true);
            yield return User(other) with
            {
                Exclusive = false,
            };
        }
    }

    /// <summary>
    /// SQL that tries for the locks of <see cref="PairsOf"/> without waiting, for keys that the same statement finds.
    /// It is true when it has them all.
    /// </summary>
    internal static string TryPairSql(string user, string other) =>
        $"""
            pg_try_advisory_xact_lock_shared({Graph})
            AND pg_try_advisory_xact_lock(
                {Pairs} + (least({user}, {other})::bigint * {PairFactor} + greatest({user}, {other})) % {Stripes})
            AND pg_try_advisory_xact_lock_shared({Users} + {user} % {Stripes})
            AND pg_try_advisory_xact_lock_shared({Users} + {other} % {Stripes})
            """;

    private static uint StripeOf(string id) => id.Aggregate(0u, (sum, letter) => (sum * 31) + letter) % Stripes;
}
