using Npgsql;

namespace Social.Api.Tests.Commands;

public sealed class CommandTests : ApiTest
{
    [Fact]
    public async Task Printed_tokens_sign_in_by_id_by_handle_and_as_admin()
    {
        await Cast.AddAsync("42", new { handle = "otter" });
        async Task<ApiClient> SignInAsync(string argument) => Api.With((await RunAsync("token", argument)).Out.Trim());

        Assert.Equal("\"42\"", (await (await SignInAsync("42")).GetAsync("users/me"))["id"]);
        Assert.Equal("\"42\"", (await (await SignInAsync("@Otter")).GetAsync("users/me"))["id"]);
        Assert.Equal(201, (await (await SignInAsync("--admin")).PutAsync("users/7", new { handle = "seven" })).Status);
    }

    [Fact]
    public async Task Migrations_started_together_run_once()
    {
        var empty = await NewDatabaseAsync(migrated: false);
        var refused = await TestCommand.RunAsync(empty, "token", "@ann", "--Social:Migrate=false");

        var runs = await Task.WhenAll(
            Enumerable.Range(0, 3).Select(_ => Task.Run(() => TestCommand.RunAsync(empty, "migrate")))
        );

        Assert.Contains("social migrate", refused.Error);
        Assert.All(runs, run => Assert.Equal((0, ""), (run.ExitCode, run.Error)));
        Assert.Single(runs, run => !run.Out.Contains(": 0."));
    }

    [Fact]
    public async Task A_database_from_a_newer_version_is_refused()
    {
        await Database.ExecuteAsync("""INSERT INTO "__EFMigrationsHistory" VALUES ('29990101000000_Future', '99.0')""");

        AssertOneSentence("newer version", await RunAsync("migrate"));
    }

    [Theory]
    [InlineData("at least 32 bytes", "serve", "--Social:Auth:SigningKey=short")]
    [InlineData("Audience is required", "serve", "--Social:Auth:Authority=https://localhost")]
    [InlineData("Social:Cache:Enabled", "serve", "--Social:Cache:Enabled", "perhaps")]
    [InlineData("Social:Cors:Origins", "serve", "--Social:Cors:Origins:0=example.org")]
    [InlineData("ConnectionStrings:Social", "migrate", "--ConnectionStrings:Social=mysql://a:secret@localhost/db")]
    [InlineData("not an address", "--urls", "http://localhost:port")]
    [InlineData("only on localhost", "demo", "--urls", "http://0.0.0.0:5080")]
    [InlineData("--admin", "token")]
    [InlineData("no user '@nobody'", "token", "@nobody")]
    [InlineData("--help", "frobnicate")]
    public async Task A_mistake_gives_one_plain_line(string cause, params string[] args) =>
        AssertOneSentence(cause, await RunAsync(args));

    [Fact]
    public async Task A_port_in_use_a_wrong_password_and_an_unreachable_database_give_one_plain_line()
    {
        await using var closed = await LoopbackServer.StartAsync(_ => { });
        var closedPort = new Uri(closed.Urls.First()).Port;
        await closed.StopAsync();
        var wrongPassword = new NpgsqlConnectionStringBuilder(Database.ConnectionString) { Password = "wrong" };

        AssertOneSentence("port is in use", await RunAsync("serve", "--urls", Api.Server.ToString()));
        AssertOneSentence(
            "password authentication failed",
            await RunAsync("serve", $"--ConnectionStrings:Social={wrongPassword}")
        );
        AssertOneSentence(
            "cannot be reached",
            await RunAsync("check", $"--ConnectionStrings:Social=Host=127.0.0.1;Port={closedPort};Password=secret")
        );
    }

    [Fact]
    public async Task Invariant_globalization_is_refused_because_it_would_fold_names_differently()
    {
        var run = Own(
            new SocialProcess(
                new() { ["DOTNET_SYSTEM_GLOBALIZATION_INVARIANT"] = "1" },
                ["migrate", $"--ConnectionStrings:Social={Database.ConnectionString}"]
            )
        );

        AssertOneSentence("install ICU", await run.ExitAsync());
    }

    [Fact]
    [Trait("Category", "Extended")]
    public async Task The_demo_serves_its_own_graph_and_key_and_leaves_the_real_store_alone()
    {
        Assert.SkipWhen(OperatingSystem.IsWindows(), SocialProcess.NoGracefulStop);
        var folder = Own(new TempFolder());
        var demo = Own(
            new SocialProcess(
                "demo",
                "--urls",
                "http://127.0.0.1:0",
                $"--Social:DataDirectory={folder.Path}",
                $"--ConnectionStrings:Social={Database.ConnectionString}",
                $"--Social:Auth:SigningKey={TestTokens.Key}"
            )
        );
        var api = await demo.ApiAsync();
        var token = await demo.LineAsync(line => line.StartsWith("eyJ", StringComparison.Ordinal));

        Assert.Equal("19999", (await api.With(token).GetAsync("users/1/followers?total=true"))["total"]);
        Assert.Equal(401, (await api.Admin.GetAsync("users/1")).Status);
        Assert.Equal(0, (await demo.StopAsync()).ExitCode);
        Assert.Equal([folder["demo"]], Directory.GetFileSystemEntries(folder.Path));
        Assert.Empty(Directory.GetFiles(folder.Path, "postmaster.pid", SearchOption.AllDirectories));
        Assert.Equal("", await Database.DumpAsync());
    }

    private static void AssertOneSentence(string cause, CommandResult result)
    {
        Assert.NotEqual(0, result.ExitCode);
        Assert.Contains(cause, Assert.Single(result.Error.Split('\n', StringSplitOptions.RemoveEmptyEntries)));
        Assert.DoesNotContain("secret", result.Error);
        Assert.Empty(result.Out);
    }
}
