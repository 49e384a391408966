using Microsoft.Extensions.DependencyInjection;

[assembly: AssemblyFixture(typeof(TestDatabases))]

namespace Social.Api.Tests;

/// <summary>Gives each test an empty database and a node that serves it.</summary>
public abstract class ApiTest : IAsyncLifetime
{
    private readonly Stack<IAsyncDisposable> owned = [];

    protected TestDatabase Database { get; set; } = null!;

    protected TestNode Node { get; private set; } = null!;

    /// <summary>An anonymous caller.</summary>
    protected ApiClient Api => Node.Api;

    protected ApiClient Admin => Api.Admin;

    protected Cast Cast => new(Api);

    /// <summary>The settings of <see cref="Node"/>, each as <c>Section:Key=value</c>.</summary>
    protected virtual string[] Settings => [];

    public virtual async ValueTask InitializeAsync()
    {
        Database = await NewDatabaseAsync();
        Node = await StartNodeAsync(Settings);
    }

    public async ValueTask DisposeAsync()
    {
        while (owned.TryPop(out var resource))
        {
            TestContext.Current.TestOutputHelper?.Write((resource as TestNode)?.Logs ?? "");
            await resource.DisposeAsync();
        }

        GC.SuppressFinalize(this);
    }

    protected ApiClient As(string user) => Api.As(user);

    protected async Task<TestDatabase> NewDatabaseAsync(bool migrated = true) =>
        Own(await (await TestContext.Current.GetFixture<TestDatabases>())!.CreateAsync(migrated));

    /// <summary>Another node on the same database.</summary>
    protected async Task<TestNode> StartNodeAsync(string[] settings, Action<IServiceCollection>? customize = null) =>
        Own(await TestNode.StartAsync(Database, settings, customize));

    /// <summary>
    /// A node with cold caches that has no earlier write left to hear of, so that its statements can be counted
    /// exactly.
    /// </summary>
    protected Task<TestNode> ColdNodeAsync(params string[] settings) =>
        StartNodeAsync(settings, services => services.AddSingleton<TimeProvider, StoppedClock>());

    protected Task<CommandResult> RunAsync(params string[] args) => TestCommand.RunAsync(Database, args);

    protected async Task AssertCheckPassesAsync()
    {
        var check = await RunAsync("check");
        Assert.True(check.ExitCode == 0, check.Out + check.Error);
    }

    protected T Own<T>(T resource)
        where T : IAsyncDisposable
    {
        owned.Push(resource);
        return resource;
    }

    // On a busy machine a late poll would make a node bypass its caches, rightly, and spoil the count.
    private sealed class StoppedClock : TimeProvider
    {
        public override long GetTimestamp() => 0;
    }
}
