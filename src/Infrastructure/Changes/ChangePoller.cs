using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;
using Social.Domain.Entities;
using Social.Infrastructure.Caching;

namespace Social.Infrastructure.Changes;

/// <summary>Keeps this node's caches in step with the writes of other nodes and of commands.</summary>
internal sealed partial class ChangePoller(ChangeLog log, Caches caches, TimeProvider time, ILogger<ChangePoller> logger) : BackgroundService
{
    private static readonly TimeSpan Interval = TimeSpan.FromMilliseconds(150);

    private Poll? last;
    private long lastBegan;
    private bool failing;

    /// <summary>Polls once before the server listens, so that its first request can use the caches.</summary>
    public override async Task StartAsync(CancellationToken ct)
    {
        await PollAsync(ct);
        await base.StartAsync(ct);
    }

    protected override async Task ExecuteAsync(CancellationToken ct)
    {
        using var timer = new PeriodicTimer(Interval, time);
        while (await timer.WaitForNextTickAsync(ct))
        {
            await PollAsync(ct);
        }
    }

    private async Task PollAsync(CancellationToken ct)
    {
        var began = time.GetTimestamp();
        try
        {
            var poll = await log.ReadAsync(last?.Snapshot, ct);
            var replayable = poll.ServerStart == last?.ServerStart && time.GetElapsedTime(lastBegan) < Upkeep.ChangeLife / 2;
            caches.Apply((replayable ? poll.Changes : null) ?? [new Change { Kind = ChangeKind.Everything }]);
            caches.Vouch(began);
            (last, lastBegan) = (poll, began);
            if (failing)
            {
                LogRecovered();
            }

            failing = false;
        }
        catch (Exception error) when (!ct.IsCancellationRequested)
        {
            if (!failing)
            {
                LogFailing(error.Message);
            }

            failing = true;
        }
    }

    [LoggerMessage(LogLevel.Warning, "The change log cannot be read, so caches are bypassed: {Cause}")]
    private partial void LogFailing(string cause);

    [LoggerMessage(LogLevel.Information, "The change log is being read again.")]
    private partial void LogRecovered();
}
