using System.Net;
using System.Net.Sockets;
using Npgsql;
using Social.Domain;
using static Social.Infrastructure.Tests.EmbeddedPostgres.Sandbox;

namespace Social.Infrastructure.Tests.EmbeddedPostgres;

public sealed class RecoveryTests(SharedCluster shared)
{
    private const string Write = "CREATE TABLE kept AS SELECT 7 AS n";
    private const string Read = "SELECT n FROM kept";

    [Fact]
    public async Task Data_survives_a_kill_of_both_the_program_and_the_server()
    {
        await using var sandbox = await shared.NewSandboxAsync();
        using var holder = new HolderProcess(sandbox);
        await QueryAsync(await holder.OpenedAsync(), Write);
        await holder.KillAsync();
        sandbox.KillServer();

        var cluster = await sandbox.OpenAsync();

        Assert.Equal(7, await QueryAsync(cluster.ConnectionString, Read));
    }

    [Fact]
    public async Task A_killed_server_comes_back_where_its_surviving_holders_expect_it()
    {
        await using var sandbox = await shared.NewSandboxAsync();
        var survivor = await sandbox.OpenAsync();
        await QueryAsync(survivor.ConnectionString, Write);
        sandbox.KillServer();

        await sandbox.OpenAsync();

        Assert.Equal(7, await QueryAsync(survivor.ConnectionString, Read));
    }

    [Fact]
    public async Task A_stale_pid_file_that_names_another_running_server_is_not_believed()
    {
        await using var sandbox = await shared.NewSandboxAsync();

        // The same password too, as when the folder is a copy of the other server's.
        var other = await shared.GetAsync();
        var password = new NpgsqlConnectionStringBuilder(other.ConnectionString).Password;
        var cluster = await sandbox.OpenAsync();
        await QueryAsync(cluster.ConnectionString, $"ALTER ROLE postgres PASSWORD '{password}'; {Write}");
        await File.WriteAllTextAsync(sandbox.PathOf("password"), password);
        await cluster.DisposeAsync();
        File.Copy(shared.Sandbox.PidFile, sandbox.PidFile);

        cluster = await sandbox.OpenAsync();

        Assert.Equal(7, await QueryAsync(cluster.ConnectionString, Read));

        await cluster.DisposeAsync();

        Assert.Equal(1, await QueryAsync(other.ConnectionString, "SELECT 1"));
    }

    [Fact]
    public async Task A_process_id_and_a_port_that_were_since_reused_do_not_stop_a_start()
    {
        await using var sandbox = await shared.NewSandboxAsync();
        var before = await sandbox.OpenAsync();
        var port = new NpgsqlConnectionStringBuilder(before.ConnectionString).Port;
        var lines = await File.ReadAllLinesAsync(sandbox.PidFile);
        await before.DisposeAsync();
        await File.WriteAllLinesAsync(sandbox.PidFile, [$"{shared.Sandbox.ServerPid}", lines[1], "1", .. lines[3..]]);
        using var squatter = new TcpListener(IPAddress.Loopback, port);
        squatter.Start();
        var hangUp = Task.Run(async () => (await squatter.AcceptSocketAsync()).Dispose());

        var after = await sandbox.OpenAsync();

        await hangUp;
        Assert.NotEqual(port, new NpgsqlConnectionStringBuilder(after.ConnectionString).Port);
        Assert.Equal(1, await QueryAsync(after.ConnectionString, "SELECT 1"));
    }

    [Fact]
    public async Task A_half_finished_initdb_is_discarded()
    {
        await using var sandbox = await shared.NewSandboxAsync();
        var draft = Directory.CreateDirectory(sandbox.PathOf("initdb-draft-1")).FullName;
        await File.WriteAllTextAsync(Path.Combine(draft, "PG_VERSION"), "15\n");
        await File.WriteAllTextAsync(sandbox.PathOf("password"), "");

        var cluster = await sandbox.OpenAsync();

        Assert.Equal(1, await QueryAsync(cluster.ConnectionString, "SELECT 1"));
        Assert.False(Directory.Exists(draft));
    }

    [Fact]
    public async Task A_damaged_cluster_is_reported_and_left_untouched()
    {
        await using var sandbox = await shared.NewSandboxAsync();
        Directory.CreateDirectory(sandbox.PathOf("data/base"));

        var error = await Assert.ThrowsAsync<SetupException>(sandbox.OpenAsync);

        Assert.Contains(sandbox.PathOf("data"), error.Message);
        Assert.True(Directory.Exists(sandbox.PathOf("data/base")));
    }

    [Fact]
    public async Task No_second_server_starts_while_another_container_holds_the_folder()
    {
        await using var sandbox = await shared.NewSandboxAsync();
        await sandbox.OpenAsync();
        sandbox.KillServer();
        await File.WriteAllTextAsync(sandbox.PathOf("host"), "elsewhere");

        var error = await Assert.ThrowsAsync<SetupException>(sandbox.OpenAsync);

        Assert.Contains("another machine or container", error.Message);

        // A killed server leaves shared memory behind, which the next start frees.
        await sandbox.ReleaseAsync();
        await sandbox.OpenAsync();
    }

    [Fact]
    public async Task A_server_that_cannot_start_gives_its_reason_in_one_line()
    {
        await using var sandbox = await shared.NewSandboxAsync();
        await (await sandbox.OpenAsync()).DisposeAsync();
        await File.AppendAllTextAsync(sandbox.PathOf("data/postgresql.conf"), "shared_buffers = plenty\n");

        var error = await Assert.ThrowsAsync<SetupException>(sandbox.OpenAsync);

        Assert.Contains("postgresql.conf", error.Message);
        Assert.DoesNotContain('\n', error.Message);
    }
}
