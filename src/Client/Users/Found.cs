namespace Social.Client;

/// <summary>The answer about many users.</summary>
public sealed class Found<T>
{
    internal Found(IReadOnlyList<T> items, IReadOnlyList<string> missing)
    {
        Items = items;
        Missing = missing;
    }

    /// <summary>In the order asked.</summary>
    public IReadOnlyList<T> Items { get; }

    /// <summary>The names, as they were given, of users who do not exist, or not to this caller.</summary>
    public IReadOnlyList<string> Missing { get; }
}
