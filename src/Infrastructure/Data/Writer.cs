using System.Threading.RateLimiting;
using Microsoft.EntityFrameworkCore;
using Npgsql;
using Social.Domain;
using Social.Infrastructure.Caching;

namespace Social.Infrastructure.Data;

/// <summary>Runs every write: one transaction, which commits only if the work returns, then eviction here.</summary>
public sealed class Writer(Database database, Caches caches) : IDisposable
{
    internal static readonly TimeSpan LongestQueueWait = TimeSpan.FromSeconds(15);

    // A standby may need a while for a large transaction, but all other writes wait for that commit too.
    private const int LongCommitInTimeouts = 6;

    // Short and long writes each get a quarter of the pool, so that half of it is always free for reads.
    private readonly ConcurrencyLimiter shortTurns = QuarterOfPool(database);
    private readonly ConcurrencyLimiter longTurns = QuarterOfPool(database);

    private readonly LockWait lockWait = new(
        database.Settings.CommandTimeout is > 0 and var seconds ? TimeSpan.FromSeconds(seconds) : TimeSpan.MaxValue
    );

    /// <summary>Runs short work. Whenever it meets a lock that is taken, it is rolled back and run again.</summary>
    public Task<T> RunAsync<T>(Func<Write, Task<T>> work, CancellationToken ct) =>
        lockWait.RunAsync(lockTimeout => RunWithoutWaitingAsync(work, lockTimeout, ct), ct);

    /// <summary>Runs work once and without a statement time-out: imports, generation and repairs.</summary>
    /// <param name="commit">False rolls the work back, for a dry run.</param>
    public async Task<T> RunLongAsync<T>(Func<Write, Task<T>> work, bool commit, CancellationToken ct)
    {
        using var turn = await WaitForTurnAsync(longTurns, ct);
        var hasBegun = false;
        try
        {
            return await RunOnceAsync();
        }
        catch (Exception error) when (!hasBegun && DatabaseFaults.IsLostConnection(error))
        {
            database.Hosts.Primary.DropConnections();
        }

        return await RunOnceAsync();

        async Task<T> RunOnceAsync()
        {
            await using var db = database.OnPrimary();
            await using var transaction = await LongTransaction.BeginAsync(db, ct);
            hasBegun = true;
            var write = new Write(db, prepare: false);
            var result = await work(write);
            if (commit)
            {
                // Apart from the commit, since these statements may be long and must be open to cancellation.
                await write.FlushAsync(ct);
                db.Database.SetCommandTimeout(LongCommitInTimeouts * database.Settings.CommandTimeout);
                await CommitAsync(write, ct);
            }

            return result;
        }
    }

    public void Dispose()
    {
        shortTurns.Dispose();
        longTurns.Dispose();
    }

    internal static RefusedException TooManyWaiting() =>
        new(Refusal.Unavailable, "Too many writes are waiting. Nothing was written; try again.");

    /// <summary>Runs the later steps of some work, whose refusal must not say that nothing was written.</summary>
    internal static async Task FinishDecidedAsync(string work, Func<Task> finish)
    {
        try
        {
            await finish();
        }
        catch (RefusedException error) when (error.Refusal == Refusal.Unavailable)
        {
            throw new RefusedException(
                Refusal.Unavailable,
                $"The {work} has taken hold, but too many writes are waiting to finish it now. It will be finished.",
                error
            );
        }
    }

    /// <summary>Runs short work for a caller that deals with taken locks itself.</summary>
    internal async Task<T> RunWithoutWaitingAsync<T>(
        Func<Write, Task<T>> work,
        TimeSpan lockTimeout,
        CancellationToken ct
    )
    {
        using var turn = await WaitForTurnAsync(shortTurns, ct);
        var primary = database.Hosts.Primary;
        var abandoned = primary.Abandoned;
        var hasDecided = false;
        try
        {
            return await primary.RunAsync(RunOnceAsync);
        }
        catch (Exception error) when (DatabaseFaults.Is(error, PostgresErrorCodes.ReadOnlySqlTransaction))
        {
            // The connection leads to a standby, though the host's name may have moved on.
            primary.DropConnections();
        }
        catch (Exception error)
            when (!hasDecided && !abandoned.IsCancellationRequested && DatabaseFaults.IsLostConnection(error))
        {
            // No commit was sent. Abandoned work is not run again, since it may still be running.
            primary.DropConnections();
        }

        return await database.Hosts.Primary.RunAsync(RunOnceAsync);

        async Task<T> RunOnceAsync(DatabaseHost host)
        {
            await using var db = host.Contexts.Rent();
            await using var transaction = await db.Database.BeginTransactionAsync(ct);
            var write = BeginShortWrite(db, lockTimeout);
            var result = await work(write);
            hasDecided = true;
            await CommitAsync(write, ct);
            return result;
        }
    }

    private static ConcurrencyLimiter QuarterOfPool(Database database) =>
        new(new() { PermitLimit = Math.Max(1, database.Settings.MaxPoolSize / 4), QueueLimit = 1024 });

    private static Write BeginShortWrite(SocialDb db, TimeSpan lockTimeout)
    {
        var write = new Write(db, prepare: true);

        // Should this node lose its link while it holds locks, the server ends the transaction and other nodes go on.
        write.Queue("SET LOCAL idle_in_transaction_session_timeout = '8s'");

        // Every statement of a short write goes by key, so one plan suits all.
        write.Queue("SET LOCAL plan_cache_mode = force_generic_plan");
        write.Queue($"SET LOCAL lock_timeout = {(int)lockTimeout.TotalMilliseconds}");
        return write;
    }

    private async Task CommitAsync(Write write, CancellationToken ct)
    {
        ct.ThrowIfCancellationRequested();
        ulong? xid;
        try
        {
            xid = await write.CommitAsync();
        }
        finally
        {
            // A commit that fails on the way back may still have happened.
            caches.Apply(write.Changes);
        }

        caches.NoteApplied(xid);
    }

    private static async ValueTask<RateLimitLease> WaitForTurnAsync(ConcurrencyLimiter gate, CancellationToken ct)
    {
        if (gate.AttemptAcquire() is { IsAcquired: true } free)
        {
            return free;
        }

        using var patience = CancellationTokenSource.CreateLinkedTokenSource(ct);
        patience.CancelAfter(LongestQueueWait);
        try
        {
            var turn = await gate.AcquireAsync(1, patience.Token);
            if (!turn.IsAcquired)
            {
                throw TooManyWaiting();
            }

            return turn;
        }
        catch (OperationCanceledException) when (!ct.IsCancellationRequested)
        {
            throw TooManyWaiting();
        }
    }
}
