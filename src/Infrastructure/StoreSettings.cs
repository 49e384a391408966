namespace Social.Infrastructure;

public sealed record StoreSettings(string ConnectionString)
{
    public bool CacheEnabled { get; init; } = true;

    public int CacheMegabytes { get; init; } = 256;

    public int MostStreams { get; init; } = 2000;
}
