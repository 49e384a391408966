using Npgsql;
using Social.Support;

namespace Social.Benchmarks.Soak;

/// <summary>A primary and its synchronous standby, on two ports that swap their roles at each failover.</summary>
internal sealed class ServerPair : IAsyncDisposable
{
    public const string Loopback = "127.0.0.1";

    /// <summary>The nodes' statement time-out. It is short, so that a brief silence outlasts it.</summary>
    public static readonly TimeSpan StatementTimeout = TimeSpan.FromSeconds(1);

    private readonly OwnPostgres postgres = new();
    private Link? replication;

    public int PrimaryPort { get; private set; }

    public int StandbyPort { get; private set; }

    public int[] Ports => [PrimaryPort, StandbyPort];

    /// <summary>The moments by which each lost primary was dead.</summary>
    public List<TimeSpan> Failovers { get; } = [];

    public Link Replication => replication ?? throw new InvalidOperationException("There is no standby.");

    public Database Primary => With(settings => settings.Port = PrimaryPort);

    public async Task StartAsync(CancellationToken ct)
    {
        await postgres.StartAsync();
        PrimaryPort = new NpgsqlConnectionStringBuilder(postgres.Primary.ConnectionString).Port;
        StandbyPort = LoopbackServer.FreePort();

        // By name, since pg_basebackup would match '*'. Each standby copies the setting, so once promoted it
        // acknowledges nothing until it has a standby of its own.
        await Primary.ExecuteAsync("ALTER SYSTEM SET synchronous_standby_names = 'walreceiver'", ct);
        await Primary.ExecuteAsync("SELECT pg_reload_conf()", ct);
        await BuildStandbyAsync(ct);
    }

    /// <summary>The store as a node is told of it.</summary>
    public Database Through(IEnumerable<Link> links) =>
        With(settings =>
        {
            settings.Host = string.Join(',', links.Select(link => $"{Loopback}:{link.Port}"));
            settings.CommandTimeout = (int)StatementTimeout.TotalSeconds;
        });

    /// <summary>Kills the primary, promotes the standby, and builds a new standby in the old primary's place.</summary>
    public async Task FailOverAsync(CancellationToken ct)
    {
        postgres.Kill(PrimaryPort);
        Failovers.Add(Clock.Now);

        // What a silent link still holds never arrives.
        await DropReplicationAsync();
        (PrimaryPort, StandbyPort) = (StandbyPort, PrimaryPort);
        Check.That(await Primary.ScalarAsync<bool>("SELECT pg_promote()", ct), "The standby was not promoted.");
        await BuildStandbyAsync(ct);
    }

    public async ValueTask DisposeAsync()
    {
        await DropReplicationAsync();
        await postgres.DisposeAsync();
    }

    private async Task BuildStandbyAsync(CancellationToken ct)
    {
        replication = new Link(Loopback, PrimaryPort);
        await postgres.StartStandbyAsync(StandbyPort, sourcePort: replication.Port, ct);
        await Eventually.TrueAsync(() =>
            Primary.ScalarAsync<bool>("SELECT EXISTS (SELECT FROM pg_stat_replication WHERE sync_state = 'sync')", ct)
        );
    }

    private async Task DropReplicationAsync()
    {
        await (replication?.DisposeAsync() ?? default);
        replication = null;
    }

    private Database With(Action<NpgsqlConnectionStringBuilder> change)
    {
        var settings = new NpgsqlConnectionStringBuilder(postgres.Primary.ConnectionString);
        change(settings);
        return new(settings.Database!, settings.ConnectionString);
    }
}
