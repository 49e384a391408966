using Npgsql;
using Social.Infrastructure.EmbeddedPostgres;
using static Social.Infrastructure.Tests.EmbeddedPostgres.Sandbox;

namespace Social.Infrastructure.Tests.EmbeddedPostgres;

public sealed class SharingTests(SharedCluster shared)
{
    [Fact]
    public async Task The_server_outlives_the_process_that_started_it_and_stops_with_the_last_holder()
    {
        await using var sandbox = await shared.NewSandboxAsync();
        using var starter = new HolderProcess(sandbox);
        await starter.OpenedAsync();
        var pid = sandbox.ServerPid;
        var cluster = await sandbox.OpenAsync();

        await starter.LeaveAsync();

        Assert.Equal(1, await QueryAsync(cluster.ConnectionString, "SELECT 1"));
        Assert.Equal(pid, sandbox.ServerPid);
        Assert.Empty(await starter.RemainingOutputAsync());

        await cluster.DisposeAsync();

        Assert.False(File.Exists(sandbox.PidFile));
        await Assert.ThrowsAsync<NpgsqlException>(() => QueryAsync(cluster.ConnectionString, "SELECT 1"));
    }

    [Fact]
    public async Task A_holder_that_joins_and_leaves_does_not_disturb_the_first()
    {
        var first = await shared.GetAsync();
        var pid = shared.Sandbox.ServerPid;

        var second = await shared.Sandbox.OpenAsync();
        await second.DisposeAsync();
        await second.DisposeAsync();

        Assert.Equal(first.ConnectionString, second.ConnectionString);
        Assert.Equal(pid, shared.Sandbox.ServerPid);
        Assert.Equal(1, await QueryAsync(first.ConnectionString, "SELECT 1"));
    }

    [Fact]
    public async Task Two_processes_that_open_an_empty_folder_at_once_get_one_server()
    {
        await using var sandbox = await shared.NewSandboxAsync();
        using var one = new HolderProcess(sandbox);
        using var other = new HolderProcess(sandbox);

        var connectionString = await one.OpenedAsync();

        Assert.Equal(connectionString, await other.OpenedAsync());
        Assert.Equal(1, await QueryAsync(connectionString, "SELECT 1"));

        await Task.WhenAll(one.LeaveAsync(), other.LeaveAsync());

        Assert.False(File.Exists(sandbox.PidFile));
    }

    [Fact]
    public async Task The_server_of_a_killed_program_is_taken_over_and_then_stopped()
    {
        await using var sandbox = await shared.NewSandboxAsync();
        using var killed = new HolderProcess(sandbox);
        var connectionString = await killed.OpenedAsync();
        var pid = sandbox.ServerPid;
        await killed.KillAsync();

        var cluster = await sandbox.OpenAsync();

        Assert.Equal((connectionString, pid), (cluster.ConnectionString, sandbox.ServerPid));

        await cluster.DisposeAsync();

        Assert.False(File.Exists(sandbox.PidFile));
    }

    [Fact]
    [Trait("Category", "Extended")]
    public async Task Ctrl_C_in_the_terminal_of_the_starter_spares_the_server()
    {
        Assert.SkipUnless(OperatingSystem.IsLinux(), "It needs setsid.");
        await using var sandbox = await shared.NewSandboxAsync();
        using var starter = new HolderProcess(sandbox, launcher: "setsid");
        await starter.OpenedAsync();
        var cluster = await sandbox.OpenAsync();

        // A terminal signals the whole process group. TERM follows because a background job starts with INT ignored.
        await ChildProcess.RunUtilityAsync("sh", "-c", $"kill -INT -{starter.Id}; kill -TERM -{starter.Id}");
        await starter.ExitedAsync();

        Assert.Equal(1, await QueryAsync(cluster.ConnectionString, "SELECT 1"));
    }
}
