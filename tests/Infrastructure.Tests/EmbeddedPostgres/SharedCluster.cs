using Social.Infrastructure.EmbeddedPostgres;
using Social.Infrastructure.Tests.EmbeddedPostgres;

[assembly: AssemblyFixture(typeof(SharedCluster))]

namespace Social.Infrastructure.Tests.EmbeddedPostgres;

/// <summary>
/// One durable cluster, opened at first use, for the tests that only look. The others borrow its binaries, so a machine
/// with no PostgreSQL downloads it once.
/// </summary>
public sealed class SharedCluster : IAsyncDisposable
{
    private readonly Lazy<Task<EmbeddedCluster>> cluster;

    public SharedCluster()
    {
        Sandbox.Options = Sandbox.Options with { Durable = true };
        cluster = new(Sandbox.OpenAsync);
    }

    internal Sandbox Sandbox { get; } = new();

    public Task<EmbeddedCluster> GetAsync() => cluster.Value;

    public ValueTask DisposeAsync() => Sandbox.DisposeAsync();

    internal async Task<Sandbox> NewSandboxAsync() => new((await GetAsync()).BinDirectory);
}
