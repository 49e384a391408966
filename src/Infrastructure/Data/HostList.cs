using System.Runtime.ExceptionServices;
using Microsoft.EntityFrameworkCore.Diagnostics;
using Npgsql;

namespace Social.Infrastructure.Data;

/// <summary>
/// The hosts of the connection string, and which of them is the primary. Npgsql could choose, but it tries them in turn
/// for every connection, so one silent host would hold up every request.
/// </summary>
internal sealed class HostList : IAsyncDisposable
{
    private DatabaseHost? primary;

    public HostList(string connectionString, IEnumerable<IInterceptor> interceptors)
    {
        var names = ConnectionStrings.WithDefaults(connectionString).Host!.Split(',', StringSplitOptions.TrimEntries);
        All = Array.ConvertAll(names, name => new DatabaseHost(name, names.Length, connectionString, interceptors));
        Several = All.Length > 1 ? All : [];
        primary = All is [var only] ? only : null;
    }

    public DatabaseHost[] All { get; }

    /// <summary>Empty when there is only one host. Any of these may be a standby at some time.</summary>
    public DatabaseHost[] Several { get; }

    /// <summary>The last one found. Only a process that has never found one waits here.</summary>
    public DatabaseHost Primary =>
        Volatile.Read(ref primary) ?? FindPrimaryAsync(CancellationToken.None).GetAwaiter().GetResult();

    /// <summary>Unless the primary is known, asks all hosts at once, and waits for none once it has answered.</summary>
    public async Task<DatabaseHost> FindPrimaryAsync(CancellationToken ct)
    {
        if (Volatile.Read(ref primary) is { } known)
        {
            return known;
        }

        var faults = new List<Exception>();
        await foreach (var probe in Task.WhenEach(All.Select(host => ProbeAsync(host, ct))).WithCancellation(ct))
        {
            if (Volatile.Read(ref primary) is { } found)
            {
                return found;
            }

            faults.AddRange(probe.Exception?.InnerExceptions ?? []);
        }

        // A refusal, such as of the password, says more than another host's silence.
        var refusal = faults.Find(fault => fault is PostgresException { IsTransient: false });
        if (refusal is not null)
        {
            ExceptionDispatchInfo.Throw(refusal);
        }

        var causes = string.Concat(faults.Select(fault => $" {fault.Message.TrimEnd('.')}."));
        throw new NpgsqlException(
            $"No host is the primary.{causes}",
            new IOException($"No host is the primary.{causes}")
        );
    }

    /// <summary>Asks one host, and turns to it if it is the primary.</summary>
    /// <returns>Whether it takes the place of another.</returns>
    public async Task<bool> ProbeAsync(DatabaseHost host, CancellationToken ct)
    {
        var before = Volatile.Read(ref primary);
        await using var command = host.Watch.CreateCommand("SELECT pg_is_in_recovery()");
        if (await command.ExecuteScalarAsync(ct) is true || host == before)
        {
            return false;
        }

        // A slow answer is older than one that has been acted on meanwhile.
        if (Interlocked.CompareExchange(ref primary, host, before) != before)
        {
            return false;
        }

        before?.Abandon();
        return before is not null;
    }

    public async ValueTask DisposeAsync()
    {
        foreach (var host in All)
        {
            await host.DisposeAsync();
        }
    }
}
