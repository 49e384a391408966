using System.Collections.Immutable;
using Social.Domain;
using Social.Domain.Entities;
using Social.Infrastructure.Changes;

namespace Social.Infrastructure.Events;

/// <summary>Hands the events of this node's one poll to all of its streams.</summary>
public sealed class EventHub(StoreSettings settings)
{
    public const int MostStreamsOfAUser = 32;

    private static readonly TimeSpan BetweenLooks = TimeSpan.FromMilliseconds(20);

    private readonly Lock gate = new();
    private volatile Snapshot polled = Snapshot.Empty;
    private ImmutableList<Subscription> subscriptions = [];

    /// <summary>A poll has brought events, or may have missed some. Raised on the poller's thread.</summary>
    internal event Action? Heard;

    /// <param name="owner">Null for everyone's events.</param>
    /// <exception cref="RefusedException">Too many streams are open.</exception>
    internal Subscription Subscribe(int? owner)
    {
        lock (gate)
        {
            if (subscriptions.Count >= settings.MostStreams)
            {
                throw new RefusedException(
                    Refusal.Unavailable,
                    $"This node has its limit of {settings.MostStreams} streams open."
                );
            }

            if (owner is not null && subscriptions.Count(one => one.Owner == owner) >= MostStreamsOfAUser)
            {
                throw new RefusedException(
                    Refusal.RateLimited,
                    $"This user has the limit of {MostStreamsOfAUser} streams open on this node."
                );
            }

            var subscription = new Subscription(owner, Remove);
            subscriptions = subscriptions.Add(subscription);
            return subscription;
        }
    }

    /// <summary>Waits until this node's caches have heard of everything that the snapshot sees.</summary>
    internal async Task WaitForPollAsync(Snapshot snapshot, CancellationToken ct)
    {
        while (!polled.Includes(snapshot))
        {
            await Task.Delay(BetweenLooks, ct);
        }
    }

    /// <summary>Call it once the caches have the changes. It never waits for a stream.</summary>
    internal void Publish(Snapshot snapshot, List<Change> changes)
    {
        polled = snapshot;
        if (changes.Exists(IsEvent))
        {
            Heard?.Invoke();
        }

        var current = Volatile.Read(ref subscriptions);
        if (current.IsEmpty || changes is [])
        {
            return;
        }

        Change[] events = [.. changes.Where(IsEvent)];

        // An owner's stream also hears when that user changes, since it ends with them. It must not hear of a block
        // or the like at all: that poll's snapshot would be in its next id, and tell when something happened.
        var byOwner = changes
            .Where(change => change.Kind == ChangeKind.User || change.Kind.IsForOwners())
            .ToLookup(change => change.UserKey);
        foreach (var subscription in current)
        {
            subscription.Offer(snapshot, subscription.Owner is { } owner ? [.. byOwner[owner]] : events);
        }
    }

    /// <summary>
    /// For a node that cannot give its streams every event. They catch up from the log when they reconnect.
    /// </summary>
    internal void DropAll()
    {
        Volatile.Read(ref subscriptions).ForEach(subscription => subscription.Drop());
        Heard?.Invoke();
    }

    private static bool IsEvent(Change change) => change.Kind >= ChangeKind.Followed;

    private void Remove(Subscription subscription)
    {
        lock (gate)
        {
            subscriptions = subscriptions.Remove(subscription);
        }
    }
}
