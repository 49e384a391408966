using Microsoft.EntityFrameworkCore.Diagnostics;
using Npgsql;
using Social.Infrastructure.Caching;

namespace Social.Infrastructure.Data;

/// <summary>One host of the connection string and this node's connections to it, whatever its role is today.</summary>
internal sealed class DatabaseHost : IAsyncDisposable
{
    private const int WatchTimeoutSeconds = 2;
    private const int DoNotWait = -1;

    // Null for an only host, since there is no other to turn to.
    private CancellationTokenSource? abandonment;

    /// <param name="name">As <c>host</c> or <c>host:port</c>.</param>
    public DatabaseHost(string name, int hosts, string connectionString, IEnumerable<IInterceptor> interceptors)
    {
        var settings = ConnectionStrings.WithDefaults(connectionString);
        settings.Host = name;
        settings.Remove("Target Session Attributes");
        var poolName = hosts == 1 ? "primary" : name.ToLowerInvariant();
        var preparer = new Preparer();

        Name = name;
        Work = preparer.Watch(new(settings.ConnectionString) { Name = $"{poolName} work" }).Build();
        Watch = BuildWatch(settings, $"{poolName} watch", hosts);
        Contexts = new(Work, [preparer, .. interceptors]);
        abandonment = hosts == 1 ? null : new();
    }

    public string Name { get; }

    public NpgsqlDataSource Work { get; }

    /// <summary>
    /// Connections of their own for small statements that must fail fast, however busy the others are.
    /// </summary>
    public NpgsqlDataSource Watch { get; }

    public ContextPool Contexts { get; }

    /// <summary>
    /// It has replayed everything committed before this moment. Null while it is not a standby of our primary.
    /// </summary>
    public Moment? Replayed
    {
        get => Volatile.Read(ref field);
        set => Volatile.Write(ref field, value);
    }

    /// <summary>Cancelled by the next <see cref="Abandon"/>.</summary>
    public CancellationToken Abandoned => Volatile.Read(ref abandonment)?.Token ?? CancellationToken.None;

    /// <summary>Runs work on this host. Once the host is abandoned the work goes on, but nobody waits for it.</summary>
    public Task<T> RunAsync<T>(Func<DatabaseHost, Task<T>> work)
    {
        var abandoned = Abandoned;
        return abandoned.CanBeCanceled ? UntilAbandonedAsync(work(this), abandoned) : work(this);
    }

    /// <summary>
    /// Ends the wait of all work in progress. On a silent host, its time-outs would take a quarter of a minute.
    /// </summary>
    public void Abandon()
    {
        // Not Cancel, which would run the waiting requests on this thread.
        _ = Interlocked.Exchange(ref abandonment, new())?.CancelAsync();
        DropConnections();
    }

    /// <summary>Closes the idle connections now, and each of the others when its work ends.</summary>
    public void DropConnections()
    {
        Work.Clear();
        Watch.Clear();
    }

    public async ValueTask DisposeAsync()
    {
        await Work.DisposeAsync();
        await Watch.DisposeAsync();
        abandonment?.Dispose();
    }

    private static NpgsqlDataSource BuildWatch(NpgsqlConnectionStringBuilder settings, string name, int hosts)
    {
        // A connection that does not answer is dropped at once, without waiting for the server to confirm a
        // cancellation.
        settings.CommandTimeout = WatchTimeoutSeconds;
        settings.CancellationTimeout = DoNotWait;
        settings.MinPoolSize = 0;
        if (hosts > 1)
        {
            // The poll can turn to a new primary only once it has given up on the old one.
            settings.Timeout = WatchTimeoutSeconds;
        }

        // The poll, the search for the primary, and the watch of each standby.
        settings.MaxPoolSize = hosts + 2;
        return new NpgsqlDataSourceBuilder(settings.ConnectionString) { Name = name }
            .ConfigureTracing(tracing => tracing.ConfigureCommandFilter(_ => false))
            .Build();
    }

    private async Task<T> UntilAbandonedAsync<T>(Task<T> work, CancellationToken abandoned)
    {
        try
        {
            return await work.WaitAsync(abandoned);
        }
        catch (OperationCanceledException) when (abandoned.IsCancellationRequested)
        {
            throw new NpgsqlException($"{Name} stopped answering.", new IOException());
        }
    }
}
