using System.Collections.Concurrent;
using Social.Domain;

namespace Social.Infrastructure.Profiles;

/// <summary>
/// A few threads of their own for proxy loads, which are synchronous and would starve the pool on request threads.
/// The queue is bounded: past it, callers are refused at once.
/// </summary>
public sealed class ProxyThreads : IDisposable
{
    public const string ThreadName = "Section proxy";

    private const int Threads = 8;
    private const int QueueLength = 1024;

    private readonly BlockingCollection<Job> queue = new(QueueLength);

    public ProxyThreads()
    {
        for (var count = 0; count < Threads; count++)
        {
            StartThread();
        }
    }

    public Task<T> RunAsync<T>(Func<T> load, CancellationToken ct) => RunAsync(load, CancellationToken.None, ct);

    public void Dispose() => queue.CompleteAdding();

    /// <param name="abandoned">
    /// Says that the load may hang for long, so that another thread takes its thread's place.
    /// </param>
    internal Task<T> RunAsync<T>(Func<T> load, CancellationToken abandoned, CancellationToken ct)
    {
        // An unstarted task carries the caller's execution context, so the statement counts for the request that asked.
        var task = new Task<T>(
            () =>
            {
                ct.ThrowIfCancellationRequested();
                abandoned.ThrowIfCancellationRequested();
                return load();
            },
            TaskCreationOptions.RunContinuationsAsynchronously
        );
        if (!queue.TryAdd(new(task, abandoned)))
        {
            throw new RefusedException(Refusal.Unavailable, "Too many profile loads are waiting.");
        }

        return task;
    }

    private void StartThread() => new Thread(Work) { Name = ThreadName, IsBackground = true }.UnsafeStart();

    private void Work()
    {
        foreach (var (load, abandoned) in queue.GetConsumingEnumerable())
        {
            var replacement = abandoned.Register(StartThread);
            load.RunSynchronously();
            var isReplaced = abandoned.CanBeCanceled && !replacement.Unregister();
            if (isReplaced)
            {
                return;
            }
        }
    }

    private readonly record struct Job(Task Load, CancellationToken Abandoned);
}
