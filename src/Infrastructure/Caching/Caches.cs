using Social.Domain.Entities;
using Social.Infrastructure.Diagnostics;

namespace Social.Infrastructure.Caching;

/// <summary>Makes this node's caches, hands each change to all of them, and knows whether they can be trusted.</summary>
public sealed class Caches(StoreSettings settings, WorkMeter meter, TimeProvider time)
{
    /// <summary>How long after its commit a write may stay unseen on another node.</summary>
    public static readonly TimeSpan Promise = TimeSpan.FromSeconds(1);

    private long vouchedUntil = long.MinValue;

    private event Action<Change>? Changed;

    /// <summary>Whether the change log has been read recently enough to keep the promise.</summary>
    public bool AreFresh => time.GetTimestamp() < Volatile.Read(ref vouchedUntil);

    /// <summary>When false, every cache loads for each caller and keeps nothing.</summary>
    public bool AreUsable => settings.CacheEnabled && AreFresh;

    /// <param name="evict">Removes what a change outdates. <see cref="ChangeKind.Everything"/> is handled here.</param>
    public LazyCache<TKey, TValue> Create<TKey, TValue>(CacheDefinition<TKey, TValue> definition, Action<LazyCache<TKey, TValue>, Change>? evict = null)
        where TKey : notnull
    {
        var cache = new LazyCache<TKey, TValue>(definition, (long)(settings.CacheMegabytes * definition.Share * 1024 * 1024), () => AreUsable, meter);
        Changed += change =>
        {
            if (change.Kind == ChangeKind.Everything)
            {
                cache.Clear();
            }
            else
            {
                evict?.Invoke(cache, change);
            }
        };
        return cache;
    }

    public void Apply(IEnumerable<Change> changes)
    {
        foreach (var change in changes)
        {
            Changed?.Invoke(change);
        }
    }

    /// <summary>Declares that every change committed before <paramref name="timestamp"/> has been applied.</summary>
    internal void Vouch(long timestamp) =>
        Volatile.Write(ref vouchedUntil, timestamp + (long)(Promise.TotalSeconds * time.TimestampFrequency));
}
