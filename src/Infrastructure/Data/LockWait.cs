using System.Diagnostics;

namespace Social.Infrastructure.Data;

/// <summary>
/// Lets writes wait for locks without holding connections. A write gives up its transaction as soon as a lock is taken,
/// rests in this node, and tries again. One at a time stays in the server's queue for longer: that queue is fair, so a
/// stream of follows cannot starve an edit.
/// </summary>
/// <param name="longest">After this long a write is refused.</param>
internal sealed class LockWait(TimeSpan longest)
{
    private static readonly TimeSpan Glance = TimeSpan.FromMilliseconds(10);
    private static readonly TimeSpan Stay = TimeSpan.FromMilliseconds(250);
    private static readonly TimeSpan LongestRest = TimeSpan.FromSeconds(3);

    // The more writes rest, the longer each does, so that together they make few tries a second.
    private static readonly TimeSpan RestForEach = TimeSpan.FromMilliseconds(20);

    private TaskCompletionSource released = NewSignal();
    private bool isOneStaying;
    private int waiting;

    /// <param name="attempt">Runs the transaction, with the longest that it may wait for a lock.</param>
    public async Task<T> RunAsync<T>(Func<TimeSpan, Task<T>> attempt, CancellationToken ct)
    {
        try
        {
            return await attempt(Glance);
        }
        catch (Exception error) when (DatabaseFaults.IsLockTaken(error))
        {
            // The server has rolled it back.
        }

        Interlocked.Increment(ref waiting);
        try
        {
            return await KeepTryingAsync(attempt, ct);
        }
        finally
        {
            Interlocked.Decrement(ref waiting);
        }
    }

    private static TaskCompletionSource NewSignal() => new(TaskCreationOptions.RunContinuationsAsynchronously);

    private async Task<T> KeepTryingAsync<T>(Func<TimeSpan, Task<T>> attempt, CancellationToken ct)
    {
        var waited = Stopwatch.StartNew();
        while (waited.Elapsed < longest)
        {
            try
            {
                var result = await (TryToStay() ? StayAsync(attempt) : RestAndGlanceAsync(attempt, ct));
                WakeOthers();
                return result;
            }
            catch (Exception error) when (DatabaseFaults.IsLockTaken(error))
            {
                // So that a read or another write gets the connection, and another write the place in the queue.
                await Task.Delay(Glance, ct);
            }
        }

        throw Writer.TooManyWaiting();
    }

    private bool TryToStay() => !Interlocked.Exchange(ref isOneStaying, true);

    private async Task<T> StayAsync<T>(Func<TimeSpan, Task<T>> attempt)
    {
        try
        {
            return await attempt(Stay);
        }
        finally
        {
            Volatile.Write(ref isOneStaying, false);
        }
    }

    private async Task<T> RestAndGlanceAsync<T>(Func<TimeSpan, Task<T>> attempt, CancellationToken ct)
    {
        var usual = RestForEach * Volatile.Read(ref waiting);
        var rest = (usual < LongestRest ? usual : LongestRest) * (0.5 + Random.Shared.NextDouble());
        await Volatile
            .Read(ref released)
            .Task.WaitAsync(rest, ct)
            .ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        ct.ThrowIfCancellationRequested();
        return await attempt(Glance);
    }

    // The lock that one write got is probably the one that the others wait for.
    private void WakeOthers() => Interlocked.Exchange(ref released, NewSignal()).SetResult();
}
