using Npgsql;
using Social.Domain;
using Social.Infrastructure.Data;

namespace Social.Infrastructure.Transfer.Importing;

/// <summary>
/// Stores edges while other writes go on. It writes them all without the graph's lock, and then catches up: each pair
/// that the change log shows was touched meanwhile is stored again. Only the last, short catching up has the lock, so
/// the outcome is that of an import made at the moment of its commit.
/// </summary>
/// <remarks>
/// Every other write shares the graph's lock, so none is under way when the import commits. One that meets an
/// uncommitted row of the import gives up, and starts afresh later.
/// </remarks>
internal sealed class LiveEdges(
    Write write,
    EdgeImport import,
    StagedEdges staged,
    IProgress<TransferProgress>? progress
)
{
    // With the pauses, longer than the 10 seconds for which a node of release 0.1.0 waits for a row.
    private const int Attempts = 15;

    private const int MostPairsUnderLock = 2000;

    // Other writes queue behind a wait for the lock. It also ends before PostgreSQL would look for a deadlock.
    private static readonly TimeSpan LockWait = TimeSpan.FromMilliseconds(500);

    /// <summary>Returns with the whole graph's lock held. The caller has the turn for bulk work.</summary>
    public async Task<EdgeCounts> WriteAsync(CancellationToken ct)
    {
        await NamedUsers.NoteKnownAsync(write, ct);
        await write.ExecuteAsync($"{Locks.TakeFirstLaneSql}; SAVEPOINT unwritten", ct);
        var counts = await TryBesideWritesAsync(ct) ?? await StartOverAloneAsync(ct);

        // A block outlasts the deletion of its target, and leaving one out would lose that.
        if (import == EdgeImport.Blocks && counts.LeftOut > 0)
        {
            throw new RefusedException(
                Refusal.Unavailable,
                "The file names a user who was deleted during the import. Nothing was imported; try again."
            );
        }

        return counts;
    }

    private async Task<EdgeCounts> StartOverAloneAsync(CancellationToken ct)
    {
        await write.ExecuteAsync("ROLLBACK TO unwritten", ct);
        progress?.Report(new("Starting over, with other writes stopped"));
        await write.LockAsync([Locks.WholeGraph], ct);
        await NamedUsers.ForgetDeletedAsync(write, ct);
        return (await StoreAsync(new(write, import), ct)).Counts;
    }

    private async Task<EdgeWriter> StoreAsync(NamedUsers users, CancellationToken ct)
    {
        var edges = new EdgeWriter(write, import, staged);
        edges.Counts.Users = await users.CreateAsync(ct);
        progress?.Report(new($"Writing {import.Name}"));
        await edges.WriteAsync(ct);
        return edges;
    }

    /// <returns>Null if other writes would not let it finish.</returns>
    private async Task<EdgeCounts?> TryBesideWritesAsync(CancellationToken ct)
    {
        try
        {
            var users = new NamedUsers(write, import);
            var start = await LogMark.TakeAsync(write, ct);
            var edges = await StoreAsync(users, ct);
            progress?.Report(new("Catching up with other writes"));
            return await TryCatchUpAsync(users, edges, start, ct) ? edges.Counts : null;
        }
        catch (PostgresException error) when (error.SqlState == PostgresErrorCodes.DeadlockDetected)
        {
            return null;
        }
    }

    /// <returns>True with the whole graph's lock held, and nothing left to catch up with.</returns>
    private async Task<bool> TryCatchUpAsync(NamedUsers users, EdgeWriter edges, LogMark since, CancellationToken ct)
    {
        await RecentChanges.PrepareAsync(write, ct);
        for (var attempt = 0; attempt < Attempts; attempt++)
        {
            var now = await LogMark.TakeAsync(write, ct);
            if (!await RecentChanges.TryReadAsync(write, since, ct))
            {
                return false;
            }

            await TryRewriteAsync(users, edges, mostPairs: long.MaxValue - 1, ct);
            since = now;

            await write.ExecuteAsync("SAVEPOINT unlocked", ct);
            if (
                await TryLockAsync(ct)
                && await RecentChanges.TryReadAsync(write, since, ct)
                && await TryRewriteAsync(users, edges, MostPairsUnderLock, ct)
            )
            {
                await users.DropStrayBlocksAsync(ct);
                return true;
            }

            // This frees the lock too. The pause lets the writes that queued behind it through.
            await write.ExecuteAsync("ROLLBACK TO unlocked; RELEASE unlocked", ct);
            await Task.Delay(LockWait, ct);
        }

        return false;
    }

    /// <returns>False, with no edge changed, if too many pairs were touched.</returns>
    private static async Task<bool> TryRewriteAsync(
        NamedUsers users,
        EdgeWriter edges,
        long mostPairs,
        CancellationToken ct
    )
    {
        await users.RefreshAsync(RecentChanges.Users, ct);
        var touched = await edges.FindTouchedAsync(RecentChanges.Pairs, limit: mostPairs + 1, ct);
        if (touched > mostPairs)
        {
            return false;
        }

        if (touched > 0)
        {
            await edges.RewriteAsync(ct);
        }

        return true;
    }

    private async Task<bool> TryLockAsync(CancellationToken ct)
    {
        try
        {
            await write.ExecuteAsync(
                $"""
                SET LOCAL lock_timeout = {(int)LockWait.TotalMilliseconds};
                SELECT pg_advisory_xact_lock({Locks.WholeGraph.Key});
                SET LOCAL lock_timeout = 0
                """,
                ct
            );
            return true;
        }
        catch (PostgresException error)
            when (error.SqlState is PostgresErrorCodes.LockNotAvailable or PostgresErrorCodes.DeadlockDetected)
        {
            return false;
        }
    }
}
