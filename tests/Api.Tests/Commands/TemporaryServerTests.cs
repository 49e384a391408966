using System.Net.Sockets;
using System.Text.Json.Nodes;
using Microsoft.Extensions.Configuration;
using Social.Api.Settings;

namespace Social.Api.Tests.Commands;

public sealed class TemporaryServerTests : ApiTest
{
    [Fact]
    [Trait("Category", "Extended")]
    public async Task It_serves_a_store_of_its_own_whatever_the_environment_says_and_leaves_nothing()
    {
        Assert.SkipWhen(OperatingSystem.IsWindows(), SocialProcess.NoGracefulStop);
        var folder = Own(new TempFolder());
        var server = Start(
            folder,
            new()
            {
                ["ConnectionStrings__Social"] = Database.ConnectionString,
                ["Social__DataDirectory"] = folder["data"],
                ["Social__Auth__SigningKey"] = TestTokens.Key,
                ["Social__Migrate"] = "false",
                ["Social__RateLimit__Burst"] = "1",
                ["ASPNETCORE_URLS"] = Api.Server.ToString(),
                ["Kestrel__Endpoints__Http__Url"] = Api.Server.ToString(),
                ["Logging__LogLevel__Default"] = "Information",
                ["Logging__Console__LogToStandardErrorThreshold"] = "None",
            }
        );
        var (admin, key) = await ReadyAsync(server);
        var port = PostgresPort(folder);
        var ann = admin.With(TestTokens.Sign(new { sub = "ann", exp = TestTokens.In(TimeSpan.FromHours(1)) }, key));

        Assert.Equal(201, (await admin.PutAsync("users/ann", new { handle = "ann" })).Status);
        var reads = await Task.WhenAll(Enumerable.Range(0, 5).Select(_ => ann.GetAsync("users/me")));
        Assert.All(reads, read => Assert.Equal(200, read.Status));
        Assert.Equal(401, (await admin.With(TestTokens.Admin).GetAsync("users/ann")).Status);

        var ended = await server.StopAsync();
        Assert.Equal(0, ended.ExitCode);
        Assert.Single(ended.Out.Split('\n', StringSplitOptions.RemoveEmptyEntries));
        Assert.Empty(Directory.GetFileSystemEntries(folder.Path));
        Assert.False(await ListensAsync(port));
        Assert.Equal("", await Database.DumpAsync());
    }

    [Fact]
    [Trait("Category", "Extended")]
    public async Task Parallel_runs_do_not_meet_and_a_killed_one_leaves_nothing()
    {
        Assert.SkipWhen(OperatingSystem.IsWindows(), "On Windows nothing clears up after a kill.");
        var killedFolder = Own(new TempFolder());
        var otherFolder = Own(new TempFolder());
        var killed = Start(killedFolder, []);
        var other = Start(otherFolder, []);
        var (first, firstKey) = await ReadyAsync(killed);
        var (second, secondKey) = await ReadyAsync(other);
        var port = PostgresPort(killedFolder);
        Assert.Equal(201, (await first.PutAsync("users/ann", new { handle = "ann" })).Status);
        Assert.True(await ListensAsync(port));

        await killed.KillAsync(wholeTree: true);

        await EmptiedAsync(killedFolder);
        Assert.False(await ListensAsync(port));
        Assert.NotEqual(firstKey, secondKey);
        Assert.Equal(201, (await second.PutAsync("users/ann", new { handle = "ann" })).Status);
    }

    [Fact]
    [Trait("Category", "Extended")]
    public async Task A_start_that_fails_or_is_killed_leaves_nothing()
    {
        Assert.SkipWhen(OperatingSystem.IsWindows(), "On Windows nothing clears up after a kill.");
        var folder = Own(new TempFolder());

        var failed = await Start(folder, [], "--urls", Api.Server.ToString()).ExitAsync();
        Assert.Equal((1, ""), (failed.ExitCode, failed.Out.Trim()));
        Assert.Contains("port is in use", failed.Error);
        Assert.Empty(Directory.GetFileSystemEntries(folder.Path));

        var killed = Start(folder, []);
        await Eventually.TrueAsync(() => Task.FromResult(killed.Errors.Contains("Creating a PostgreSQL cluster")));
        await killed.KillAsync();
        await EmptiedAsync(folder);
    }

    [Fact]
    public void It_ignores_connections_even_as_arguments_but_not_other_settings()
    {
        string[] arguments =
        [
            "--connectionstrings:social=Host=127.0.0.1",
            "--ConnectionStrings:Redis=127.0.0.1:1",
            "--Social:RateLimit:Enabled=true",
        ];
        var given = SettingSources.Read(arguments);

        var settings = SocialSettings.Read(TemporarySettings.Isolate(given, arguments, Assert.Fail));

        Assert.Equal((null, null, true), (settings.ConnectionString, settings.Redis, settings.RateLimit.Enabled));
    }

    [Theory]
    [InlineData("Social:Webhooks")]
    [InlineData("Social:RemoteSections")]
    public void It_calls_only_the_systems_whose_address_is_an_argument(string section)
    {
        string[] arguments = [$"--{section}:app-test:Url=http://localhost:6000/"];
        var given = new ConfigurationBuilder().AddCommandLine([
            $"{section}:app:Url=http://localhost:5000/",
            $"{section}:far:Url=https://app.example.org/",
            .. arguments,
        ]);
        List<string> warnings = [];

        var kept = TemporarySettings.Isolate(given.Build(), arguments, warnings.Add);

        Assert.Equal(["app-test"], kept.GetSection(section).GetChildren().Select(one => one.Key));
        Assert.Collection(
            warnings,
            first => Assert.Contains($"'{section}:app' is ignored", first),
            second => Assert.Contains($"'{section}:far' is ignored", second)
        );
    }

    private static async Task<(ApiClient Admin, string Key)> ReadyAsync(SocialProcess server)
    {
        var ready = JsonNode.Parse(await server.LineAsync(line => line.Length > 0))!;
        var admin = new ApiClient(new Uri((string)ready["url"]!), (string)ready["adminToken"]!);
        Assert.True(admin.Server.IsLoopback);
        return (admin, (string)ready["signingKey"]!);
    }

    private static int PostgresPort(TempFolder folder)
    {
        var cluster = Assert.Single(Directory.GetDirectories(folder.Path));
        return (int)JsonNode.Parse(File.ReadAllText(Path.Combine(cluster, "port")))!;
    }

    private static Task EmptiedAsync(TempFolder folder) =>
        Eventually.TrueAsync(() => Task.FromResult(Directory.GetFileSystemEntries(folder.Path) is []));

    private static async Task<bool> ListensAsync(int port)
    {
        using var client = new TcpClient();
        try
        {
            await client.ConnectAsync("127.0.0.1", port);
            return true;
        }
        catch (SocketException)
        {
            return false;
        }
    }

    private SocialProcess Start(TempFolder folder, Dictionary<string, string> environment, params string[] args)
    {
        environment["TMPDIR"] = folder.Path;

        // The runtime's own sockets would lie in the folder too.
        environment["DOTNET_EnableDiagnostics"] = "0";
        return Own(new SocialProcess(environment, ["serve", "--temporary", .. args]));
    }
}
