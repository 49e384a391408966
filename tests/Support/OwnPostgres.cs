using System.Diagnostics;
using System.Globalization;
using Npgsql;
using Social.Infrastructure.EmbeddedPostgres;

namespace Social.Support;

/// <summary>
/// A PostgreSQL of one test's own, to kill and restart, with a standby or a PgBouncer beside it on demand.
/// </summary>
public sealed class OwnPostgres : IAsyncDisposable
{
    private readonly string folder = Directory.CreateTempSubdirectory("social-faults-").FullName;
    private readonly List<EmbeddedCluster> holds = [];
    private readonly List<Process> children = [];
    private readonly Dictionary<int, string> standbyFolders = [];

    public TestDatabase Primary => new(holds[0].ConnectionString);

    private NpgsqlConnectionStringBuilder Settings => new(Primary.ConnectionString);

    private string Data => Path.Combine(folder, "data");

    // PostgreSQL and PgBouncer refuse to run as root.
    private static string? Account => Environment.IsPrivilegedProcess ? "postgres" : null;

    /// <summary>Starts the server, or recovers it on the same port after <see cref="Kill()"/>.</summary>
    public async Task<OwnPostgres> StartAsync()
    {
        holds.Add(
            await EmbeddedCluster.OpenAsync(new() { Directory = folder, Durable = false }, CancellationToken.None)
        );
        return this;
    }

    public void Kill() => Kill(Data);

    /// <summary>Kills whichever server was started last on a port.</summary>
    public void Kill(int port) => Kill(standbyFolders.GetValueOrDefault(port, Data));

    /// <summary>
    /// Kills one of the server's processes, as a lack of memory would. The server then recovers by itself.
    /// </summary>
    public async Task CrashAsync()
    {
        await using var connection = await Primary.OpenAsync();
        using var backend = Process.GetProcessById(connection.ProcessID);
        backend.Kill();
    }

    public Task<TestDatabase> StartStandbyAsync() =>
        StartStandbyAsync(LoopbackServer.FreePort(), Settings.Port, CancellationToken.None);

    /// <param name="sourcePort">Of the server to copy and follow, or of a link to it.</param>
    public async Task<TestDatabase> StartStandbyAsync(int port, int sourcePort, CancellationToken ct)
    {
        var place = await MakeFolderAsync($"standby-{children.Count}");
        standbyFolders[port] = place;
        var primary = Settings;
        var backup = Start(
            Path.Combine(holds[0].BinDirectory, "pg_basebackup"),
            "-D",
            place,
            "-R",
            "--no-sync",
            "--checkpoint=fast",
            "-d",
            $"host=127.0.0.1 port={sourcePort} user={primary.Username} password={primary.Password}"
        );
        await SucceedAsync(backup, ct);
        Start(Path.Combine(holds[0].BinDirectory, "postgres"), "-D", place, "-p", $"{port}", "-c", "fsync=off");
        return await AnsweringAsync(port);
    }

    /// <summary>
    /// Transaction mode, with fewer server connections than a node opens, so that they are really shared.
    /// </summary>
    public async Task<TestDatabase> StartPoolerAsync()
    {
        var place = await MakeFolderAsync("pooler");
        var port = LoopbackServer.FreePort();
        var primary = Settings;
        await File.WriteAllTextAsync(Path.Combine(place, "users"), $"\"{primary.Username}\" \"{primary.Password}\"\n");
        await File.WriteAllTextAsync(
            Path.Combine(place, "ini"),
            $"""
            [databases]
            * = host=127.0.0.1 port={primary.Port}
            [pgbouncer]
            listen_addr = 127.0.0.1
            listen_port = {port}
            unix_socket_dir =
            auth_type = scram-sha-256
            auth_file = {place}/users
            pool_mode = transaction
            default_pool_size = 6
            server_round_robin = 1
            max_client_conn = 200
            """
        );
        Start(File.Exists("/usr/sbin/pgbouncer") ? "/usr/sbin/pgbouncer" : "pgbouncer", Path.Combine(place, "ini"));
        return await AnsweringAsync(port);
    }

    /// <summary>A connection string that names the standby first, then the primary.</summary>
    public string With(TestDatabase standby) => Through(standby.Port, Primary.Port);

    /// <summary>A connection string whose hosts are these loopback ports.</summary>
    public string Through(params IEnumerable<int> ports) =>
        $"{Primary.ConnectionString};Host={string.Join(',', ports.Select(port => $"127.0.0.1:{port}"))}";

    /// <summary>Runs one of PostgreSQL's client programs on the primary.</summary>
    public async Task RunClientAsync(string program, params string[] arguments)
    {
        var primary = Settings;
        var address = $"host=127.0.0.1 port={primary.Port} user={primary.Username} password={primary.Password}";
        using var client = Process.Start(
            Path.Combine(holds[0].BinDirectory, program),
            ["-d", $"{address} dbname={primary.Database}", .. arguments]
        );
        await SucceedAsync(client, CancellationToken.None);
    }

    public async ValueTask DisposeAsync()
    {
        foreach (var child in children)
        {
            child.Kill(entireProcessTree: true);
            await child.WaitForExitAsync();
            child.Dispose();
        }

        foreach (var hold in holds)
        {
            await hold.DisposeAsync();
        }

        Directory.Delete(folder, recursive: true);
    }

    private static void Kill(string data)
    {
        using var server = Process.GetProcessById(
            int.Parse(File.ReadLines(Path.Combine(data, "postmaster.pid")).First(), CultureInfo.InvariantCulture)
        );
        server.Kill(entireProcessTree: true);
    }

    private static async Task SucceedAsync(Process program, CancellationToken ct)
    {
        await program.WaitForExitAsync(ct);
        if (program.ExitCode != 0)
        {
            throw new InvalidOperationException($"{program.StartInfo.FileName} ended with {program.ExitCode}.");
        }
    }

    private async Task<string> MakeFolderAsync(string name)
    {
        var place = Path.Combine(folder, name);
        using var install = Process.Start(
            "install",
            ["-d", "-m", "700", .. Account is { } owner ? new[] { "-o", owner } : [], place]
        );
        await install.WaitForExitAsync();
        return place;
    }

    private Process Start(string program, params string[] arguments)
    {
        var child = Process.Start(
            new ProcessStartInfo(program, arguments)
            {
                UserName = Account,
                WorkingDirectory = "/",
                RedirectStandardInput = true,
                RedirectStandardOutput = true,
                RedirectStandardError = true,
            }
        )!;

        // A backend whose wait for a standby ends with its server's death prompts on the console.
        child.StandardInput.Close();
        child.BeginOutputReadLine();
        child.BeginErrorReadLine();
        children.Add(child);
        return child;
    }

    private async Task<TestDatabase> AnsweringAsync(int port)
    {
        var server = new TestDatabase($"{Primary.ConnectionString};Port={port}");
        await Eventually.TrueAsync(() =>
            server.ExecuteAsync("SELECT 1").ContinueWith(query => query.IsCompletedSuccessfully, TaskScheduler.Default)
        );
        return server;
    }
}
