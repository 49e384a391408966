using Social.Domain;
using Social.Domain.Entities;
using Social.Infrastructure.Data;
using Social.Infrastructure.Follows;
using Social.Infrastructure.Transfer.Importing;
using Social.Infrastructure.Users;

namespace Social.Infrastructure.Transfer;

/// <summary>Imports a file of follows in one transaction. Other writes wait only once the whole file has been read; reads never do.</summary>
public sealed class FollowImporter(Writer writer, Database database, UserRemover remover, TimeProvider time)
{
    // From here on the planner's statistics and the visibility map are too far off to wait for autovacuum.
    private const int LargeImport = 10_000;

    private const string Keyed =
        """
        import_rows AS staged
        JOIN users AS follower ON follower.id = staged.follower
        JOIN users AS followee ON followee.id = staged.followee
        """;

    private const string BlockedPairs = "(SELECT from_key, to_key FROM blocks UNION ALL SELECT to_key, from_key FROM blocks)";

    // The rows that make a follow, repeats included. In a dry run an unknown user has no key, and so no edge in the way.
    private static readonly string IsNew = $"staged.follower <> staged.followee AND NOT {PairIn("follows")} AND NOT {PairIn(BlockedPairs)}";

    /// <param name="stream">Only read forward and asynchronously, and left open.</param>
    /// <exception cref="RefusedException">The file is invalid or past a limit. Nothing was written.</exception>
    public async Task<ImportReport> ImportAsync(Stream stream, ImportOptions options, IProgress<TransferProgress>? progress, CancellationToken ct)
    {
        await remover.ResumeAsync(ct);
        var report = await writer.RunLongAsync(
            async write =>
            {
                var staged = new StagedFollows(options);
                await write.PrepareForBulkAsync(ct);
                await staged.LoadAsync(write, stream, time.GetUtcNow().UtcDateTime, progress, ct);
                return options.DryRun ? await PredictAsync(write, staged, progress, ct) : await ApplyAsync(write, staged, progress, ct);
            },
            commit: !options.DryRun,
            ct);

        if (!options.DryRun && Changed(report))
        {
            progress?.Report(new("Updating statistics"));
            await database.TidyAsync(["users", "follows", "counters"], vacuum: report.FollowsCreated >= LargeImport, ct);
        }

        return report;
    }

    // Counting, rather than writing and rolling back, takes no lock, uses up no keys and leaves no dead rows.
    private static async Task<ImportReport> PredictAsync(Write write, StagedFollows staged, IProgress<TransferProgress>? progress, CancellationToken ct)
    {
        progress?.Report(new("Counting follows"));
        var follows = await write.ScalarAsync<long>(
            $"""
            SELECT count(*) FROM (
                SELECT DISTINCT staged.follower, staged.followee FROM import_rows AS staged
                LEFT JOIN users AS follower ON follower.id = staged.follower
                LEFT JOIN users AS followee ON followee.id = staged.followee
                WHERE {IsNew}) AS pairs
            """,
            ct);
        return staged.Report(await UnknownUsers.CountAsync(write, ct), follows, await CountBlockedAsync(write, ct));
    }

    private static async Task<ImportReport> ApplyAsync(Write write, StagedFollows staged, IProgress<TransferProgress>? progress, CancellationToken ct)
    {
        progress?.Report(new("Creating users"));
        await write.LockAsync([Locks.WholeGraph], ct);
        if (await write.ScalarAsync<string>("SELECT id FROM users JOIN import_ids USING (id) WHERE deleting LIMIT 1", ct) is { } leaving)
        {
            throw new RefusedException(Refusal.Unavailable, $"The file names user {RefusedException.Quote(leaving)}, who is being deleted. Nothing was imported; try again.");
        }

        // Before there are new users to join, none of whom has a block.
        var blocked = await CountBlockedAsync(write, ct);
        var users = await UnknownUsers.CreateAsync(write, ct);
        if (users >= LargeImport / 10)
        {
            await write.ExecuteAsync("ANALYZE users (key, id)", ct);
        }

        progress?.Report(new("Writing follows"));
        var report = staged.Report(users, await InsertFollowsAsync(write, staged, ct), blocked);
        Action<Change> record = Changed(report) ? write.Log : write.Confirm;
        record(new() { Kind = ChangeKind.Everything });
        return report;
    }

    // In key order, which fills two of the three indexes page by page. The lock makes ON CONFLICT needless.
    private static Task<long> InsertFollowsAsync(Write write, StagedFollows staged, CancellationToken ct) => write.ScalarAsync<long>(
        $"""
        WITH moved AS (
            INSERT INTO follows (from_key, to_key, at)
            SELECT follower.key, followee.key, min(coalesce({staged.At}, statement_timestamp())) FROM {Keyed}
            WHERE {IsNew} GROUP BY 1, 2 ORDER BY 1, 2
            RETURNING from_key, to_key),
        ended AS (DELETE FROM requests USING moved WHERE requests.from_key = moved.from_key AND requests.to_key = moved.to_key),
        counted AS ({Counters.CountEdges("moved", +1)})
        SELECT count(*) FROM moved
        """,
        ct);

    private static Task<long> CountBlockedAsync(Write write, CancellationToken ct) =>
        write.ScalarAsync<long>($"SELECT count(*) FROM {Keyed} WHERE EXISTS (SELECT FROM blocks) AND {PairIn(BlockedPairs)}", ct);

    private static string PairIn(string edges) => $"EXISTS (SELECT FROM {edges} AS edge WHERE edge.from_key = follower.key AND edge.to_key = followee.key)";

    private static bool Changed(ImportReport report) => report.UsersCreated + report.FollowsCreated > 0;
}
