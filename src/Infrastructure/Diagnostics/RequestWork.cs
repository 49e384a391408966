namespace Social.Infrastructure.Diagnostics;

/// <summary>The work that one request caused. A shared load counts for the request that started it.</summary>
public sealed class RequestWork
{
    private static readonly AsyncLocal<RequestWork?> Ambient = new();

    private int statements;
    private long statementTicks;
    private int cacheHits;

    public int Statements => statements;

    public TimeSpan StatementTime => TimeSpan.FromTicks(statementTicks);

    public int CacheHits => cacheHits;

    internal static RequestWork? Current => Ambient.Value;

    /// <summary>Counts the work of the calling async flow from here on.</summary>
    public static RequestWork Start() => Ambient.Value = new();

    internal void AddStatement(TimeSpan duration)
    {
        Interlocked.Increment(ref statements);
        Interlocked.Add(ref statementTicks, duration.Ticks);
    }

    internal void AddCacheHits(int count) => Interlocked.Add(ref cacheHits, count);
}
