using System.Runtime.CompilerServices;
using Social.Domain.Entities;
using Social.Infrastructure.Changes;

namespace Social.Infrastructure.Events;

/// <summary>
/// Some events of a stream, in order. With an event's id, the snapshots make its <see cref="StreamPosition"/>.
/// </summary>
public sealed record EventBatch(SeenEvent[] Events, Snapshot Before, Snapshot Upto);

/// <summary>
/// One reader's events, each once: first what they missed, from the log, then what this node's polls bring. It
/// ends when its owner is deleted.
/// </summary>
public sealed class EventFeed : IDisposable
{
    private const int Batch = 200;

    private readonly EventHub hub;
    private readonly EventLog log;
    private readonly EventQuery query;
    private readonly Subscription subscription;
    private Snapshot opened = Snapshot.Empty;
    private long lastId;

    private EventFeed(EventHub hub, EventLog log, EventQuery query, Subscription subscription)
    {
        this.hub = hub;
        this.log = log;
        this.query = query;
        this.subscription = subscription;
    }

    /// <summary>
    /// Cancelled when the reader is too far behind, or the node has missed changes or cannot read them. The reader
    /// should reconnect.
    /// </summary>
    public CancellationToken Dropped => subscription.Dropped;

    /// <summary>The position of one who has had everything from before the stream was opened.</summary>
    public StreamPosition Start => new(lastId, opened, opened);

    public static async Task<EventFeed> OpenAsync(EventHub hub, EventLog log, EventQuery query, CancellationToken ct)
    {
        // In this order, so that whatever the snapshot does not see is sure to come from a poll.
        var feed = new EventFeed(hub, log, query, hub.Subscribe(query.Owner));
        try
        {
            (feed.opened, feed.lastId) = await log.FindEndAsync(ct);
            return feed;
        }
        catch
        {
            feed.Dispose();
            throw;
        }
    }

    public async IAsyncEnumerable<EventBatch> ReadAsync(
        StreamPosition from,
        [EnumeratorCancellation] CancellationToken ct
    )
    {
        var missed = await FindMissedAsync(from, ct);
        await foreach (var batch in missed.Concat(FollowPollsAsync(ct)))
        {
            yield return batch;
        }
    }

    public void Dispose() => subscription.Dispose();

    private async Task<IAsyncEnumerable<EventBatch>> FindMissedAsync(StreamPosition from, CancellationToken ct)
    {
        if (from.Upto is { } upto && await HoldsHereAsync(from, upto, ct))
        {
            var restOfLastBatch = CatchUpAsync(from.Before, upto, afterId: from.Id, ct);
            return restOfLastBatch.Concat(CatchUpAsync(upto, opened, afterId: 0, ct));
        }

        if (from.Upto is { TakenAt: not null })
        {
            return CatchUpFromAnotherServerAsync(from, from.Upto, ct);
        }

        // Without a time, only its id is of use.
        return CatchUpAsync(Snapshot.Empty, opened, afterId: from.Id, ct);
    }

    private async Task<bool> HoldsHereAsync(StreamPosition from, Snapshot upto, CancellationToken ct) =>
        upto == opened || (opened.Includes(upto) && !await log.IsMisleadingAsync(query, from, ct));

    private async IAsyncEnumerable<EventBatch> CatchUpAsync(
        Snapshot before,
        Snapshot upto,
        long afterId,
        [EnumeratorCancellation] CancellationToken ct
    )
    {
        if (before.Includes(upto))
        {
            yield break;
        }

        await foreach (var events in ReadRangeAsync(LogRange.Between(before, upto), afterId, ct))
        {
            yield return new EventBatch(events, before, upto);
        }
    }

    // No position can name these events, so until the last one each says "all higher ids", which skips none.
    private async IAsyncEnumerable<EventBatch> CatchUpFromAnotherServerAsync(
        StreamPosition from,
        Snapshot upto,
        [EnumeratorCancellation] CancellationToken ct
    )
    {
        var range = LogRange.MissedOnAnotherServer(from.Id, from.Before, upto, opened);
        SeenEvent[] last = [];
        await foreach (var events in ReadRangeAsync(range, afterId: 0, ct).Where(events => events.Length > 0))
        {
            yield return new EventBatch([.. last, .. events[..^1]], Snapshot.Empty, opened);
            last = events[^1..];
        }

        yield return new EventBatch(last, opened, opened);
    }

    private async IAsyncEnumerable<SeenEvent[]> ReadRangeAsync(
        LogRange range,
        long afterId,
        [EnumeratorCancellation] CancellationToken ct
    )
    {
        while (true)
        {
            var events = await log.ReadRangeAsync(query, range, afterId, Batch, ct);
            if (events.Length > 0 && !query.Viewer.IsAdmin)
            {
                // A block or suspension that is over, but still cached, would hide an event for good.
                await hub.WaitForPollAsync(opened, ct);
            }

            yield return await log.SeeAsync(events, query, ct);
            if (events.Length < Batch)
            {
                yield break;
            }

            afterId = events[^1].Id;
        }
    }

    private async Task<bool> HasOwnerAsync(CancellationToken ct) =>
        query.Owner is not { } owner || await log.IsPresentAsync(owner, ct);

    private async IAsyncEnumerable<EventBatch> FollowPollsAsync([EnumeratorCancellation] CancellationToken ct)
    {
        var delivered = opened;

        // The owner may have gone between the reader's admission and the subscription.
        var ownerMayBeGone = true;
        while (!ownerMayBeGone || await HasOwnerAsync(ct))
        {
            var poll = await subscription.NextPollAsync(ct);
            ownerMayBeGone = poll.Events.Any(change => change.Kind == ChangeKind.User);
            var fresh = poll.Events.Where(change => !delivered.Sees(change.Xid) && query.Kinds.Contains(change.Kind));
            foreach (var events in fresh.Chunk(Batch))
            {
                yield return new EventBatch(await log.SeeAsync(events, query, ct), delivered, poll.Snapshot);
            }

            // A poll may have begun before the stream was opened.
            if (poll.Snapshot.Includes(delivered))
            {
                delivered = poll.Snapshot;
            }
        }
    }
}
