using Microsoft.EntityFrameworkCore.Diagnostics;
using Npgsql;
using Social.Infrastructure.Caching;

namespace Social.Infrastructure.Data;

/// <summary>
/// Hands out pooled contexts. Each unit of work takes its own and disposes it; none is shared or scoped to a request.
/// </summary>
public sealed class Database(StoreSettings settings, Freshness freshness, IEnumerable<IInterceptor> interceptors)
    : IAsyncDisposable
{
    private uint turn;

    /// <summary>For what EF cannot express, such as COPY.</summary>
    public NpgsqlDataSource Primary => Hosts.Primary.Work;

    internal HostList Hosts { get; } = new(settings.ConnectionString, interceptors);

    internal NpgsqlConnectionStringBuilder Settings { get; } =
        ConnectionStrings.WithDefaults(settings.ConnectionString);

    /// <summary>The host that the last poll took for the primary, if it was a standby. It may be far behind.</summary>
    internal DatabaseHost? Deposed
    {
        get => Volatile.Read(ref field);
        set => Volatile.Write(ref field, value);
    }

    /// <summary>A context on a server that shows every write which the freshness promise covers.</summary>
    public SocialDb Read() => ChooseReader().Contexts.Rent();

    public SocialDb OnPrimary() => Hosts.Primary.Contexts.Rent();

    public ValueTask DisposeAsync() => Hosts.DisposeAsync();

    /// <summary>Reads as through <see cref="Read"/>, and once more if the connection was dead.</summary>
    internal Task<T> ReadAsync<T>(Func<SocialDb, Task<T>> read) => OnReaderAsync(host => RunAsync(host, read));

    /// <summary>The same for an answer that must be the primary's.</summary>
    internal Task<T> ReadPrimaryAsync<T>(Func<SocialDb, Task<T>> read) =>
        TryTwiceAsync(RequirePrimary(), host => RunAsync(host, read));

    /// <summary>The same for a read that rents its own context.</summary>
    internal Task<T> OnReaderAsync<T>(Func<DatabaseHost, Task<T>> read) => TryTwiceAsync(ChooseReader(), read);

    private static async Task<T> RunAsync<T>(DatabaseHost host, Func<SocialDb, Task<T>> read)
    {
        await using var db = host.Contexts.Rent();
        return await read(db);
    }

    private async Task<T> TryTwiceAsync<T>(DatabaseHost host, Func<DatabaseHost, Task<T>> read)
    {
        try
        {
            return await host.RunAsync(read);
        }
        catch (Exception error) when (DatabaseFaults.IsLostConnection(error))
        {
            // Whatever closed this one has probably closed the others.
            host.DropConnections();
        }
        catch (Exception error) when (host != Hosts.Primary && DatabaseFaults.IsOutage(error))
        {
            // A standby also cancels statements that are in the way of its replay.
        }

        return await RequirePrimary().RunAsync(read);
    }

    private DatabaseHost ChooseReader()
    {
        var caughtUp = Array.FindAll(Hosts.Several, host => freshness.IsCoveredBy(host.Replayed));
        if (caughtUp.Length == 0)
        {
            return RequirePrimary();
        }

        return caughtUp[Interlocked.Increment(ref turn) % caughtUp.Length];
    }

    private DatabaseHost RequirePrimary()
    {
        var primary = Hosts.Primary;
        if (primary == Deposed)
        {
            throw new NpgsqlException($"{primary.Name} is a standby, and no primary is known.");
        }

        return primary;
    }
}
