namespace Social.Infrastructure.Caching;

/// <summary>One lazily loaded value, and the bytes that it is charged.</summary>
internal sealed class CacheEntry<TValue>(Lazy<Task<TValue>> value)
{
    private const int Released = -1;

    private volatile Lazy<Task<TValue>>? value = value;
    private int bytes;

    /// <summary>Null once the entry has left its store.</summary>
    public Task<TValue>? Value => value?.Value;

    /// <summary>False when the entry left its store before the load ended.</summary>
    public bool TryCharge(int size) => Interlocked.CompareExchange(ref bytes, size, 0) == 0;

    /// <summary>Lets go of the value, since the store's queues keep a removed entry until its turn comes.</summary>
    /// <returns>The bytes freed.</returns>
    public int Release()
    {
        value = null;
        return Math.Max(0, Interlocked.Exchange(ref bytes, Released));
    }
}
