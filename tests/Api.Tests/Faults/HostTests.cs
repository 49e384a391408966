using Social.Infrastructure.Caching;

namespace Social.Api.Tests.Faults;

/// <summary>Finding and keeping the primary.</summary>
[Trait("Category", "Extended")]
public sealed class HostTests : ApiTest
{
    // Whatever waited for a silent host would outlast the test.
    private const string Patient = "Timeout=600;Command Timeout=600";
    private static readonly TimeSpan Limit = TimeSpan.FromSeconds(8);

    private OwnPostgres postgres = null!;
    private TestDatabase standby = null!;

    public override async ValueTask InitializeAsync()
    {
        postgres = await Own(new OwnPostgres()).StartAsync();
        Assert.Equal(0, (await TestCommand.RunAsync(postgres.Primary, "migrate")).ExitCode);
        await using (var node = await TestNode.StartAsync(postgres.Primary, []))
        {
            await new Cast(node.Api).AddAsync("ann", "bob", "cy");
        }

        standby = await postgres.StartStandbyAsync();
    }

    [Theory]
    [InlineData(0)]
    [InlineData(1)]
    [InlineData(2)]
    public async Task A_silent_standby_holds_up_nothing_wherever_it_is_listed(int place)
    {
        var link = LinkTo(standby);
        List<int> ports = [postgres.Primary.Port, standby.Port];
        ports.Insert(place, link.Port);
        var hosts = $"{postgres.Through(ports)};{Patient}";
        var running = await ServeAsync(hosts);
        await ReadEverywhereAsync(running);

        link.Stall();
        await ReadEverywhereAsync(running);
        var started = await ServeAsync(hosts).WaitAsync(Limit);

        foreach (var api in new[] { running, started })
        {
            (await api.Admin.PutAsync("users/bob/following/ann").WaitAsync(Limit)).Expect(200);
            await ReadEverywhereAsync(api);
            await Eventually.TrueAsync(async () => (await api.GetAsync("/health/ready")).Status == 200, Limit);
        }

        Assert.Equal(0, (await TestCommand.RunAsync(new TestDatabase(hosts), "check").WaitAsync(Limit)).ExitCode);
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public async Task When_the_primary_goes_silent_the_promoted_standby_is_found_and_nothing_waits_on(bool isFirst)
    {
        var link = LinkTo(postgres.Primary);
        int[] ports = isFirst ? [link.Port, standby.Port] : [standby.Port, link.Port];
        var api = await ServeAsync($"{postgres.Through(ports)};{Patient}");
        await new Cast(api).FollowAsync("cy", "ann");
        await Eventually.TrueAsync(async () => await standby.QueryAsync<int>("SELECT from_key FROM follows") is [_]);

        link.Stall();
        await Task.Delay(Freshness.Promise);
        var write = api.Admin.PutAsync("users/bob/following/ann");
        var reads = ReadEverywhereAsync(api);
        await Task.Delay(Freshness.Promise);
        await standby.ExecuteAsync("SELECT pg_promote()");

        Assert.Equal((503, "unavailable"), (await write.WaitAsync(Limit)).Outcome);
        await reads;
        (await api.Admin.PutAsync("users/bob/following/ann").WaitAsync(Limit)).Expect(200);
        await Eventually.TrueAsync(async () => (await api.GetAsync("/health/ready")).Status == 200, Limit);
        Assert.Equal((2, 0), await api.CountsAsync("ann"));
    }

    [Fact]
    public async Task While_the_only_name_leads_to_a_standby_nothing_is_served_and_writes_resume_once_it_moves()
    {
        var name = LinkTo(postgres.Primary);
        var api = await ServeAsync(postgres.Through(name.Port));

        name.MoveTo(standby.Port);
        await CloseConnectionsAsync("true");
        await Eventually.TrueAsync(async () => (await api.GetAsync("users?q=ann")).Status == 503, Limit);
        Assert.Equal((503, "unavailable"), (await api.Admin.PutAsync("users/bob/following/ann")).Outcome);
        name.MoveTo(postgres.Primary.Port);

        (await api.Admin.PutAsync("users/bob/following/ann")).Expect(200);
        await Eventually.TrueAsync(async () => (await api.GetAsync("users?q=ann")).Status == 200, Limit);
        Assert.Equal((1, 0), await api.CountsAsync("ann"));
    }

    [Fact]
    public async Task A_pooled_connection_to_a_standby_never_acknowledges_a_write_as_done_already()
    {
        var name = LinkTo(postgres.Primary);
        var api = await ServeAsync(postgres.Through(name.Port));
        await standby.ExecuteAsync("SELECT pg_wal_replay_pause()");
        (await api.Admin.PutAsync("users/ann/blocks/bob")).Expect(204);

        // The poll keeps its connection, and notices nothing.
        name.MoveTo(standby.Port);
        await CloseConnectionsAsync("query NOT LIKE '%taken_at%'");
        (await api.GetAsync("users?q=ann")).Expect(200);
        name.MoveTo(postgres.Primary.Port);

        (await api.Admin.DeleteAsync("users/ann/blocks/bob")).Expect(204);
        Assert.Empty(await postgres.Primary.QueryAsync<int>("SELECT from_key FROM blocks"));
    }

    [Theory]
    [InlineData("feature_not_supported")]
    [InlineData("object_not_in_prerequisite_state")]
    public async Task Where_the_log_has_no_positions_the_primary_takes_every_read_and_nothing_warns(string refusal)
    {
        await postgres.Primary.ExecuteAsync(
            $"""
            CREATE FUNCTION public.pg_walfile_name(pg_lsn) RETURNS text LANGUAGE plpgsql
            AS $$ BEGIN RAISE {refusal}; END $$
            """
        );
        var node = Own(
            await TestNode.StartAsync(
                new($"{postgres.With(standby)};Search Path=public,pg_catalog"),
                ["Logging:LogLevel:Social=Information"]
            )
        );
        await Eventually.TrueAsync(() => Task.FromResult(node.Logs.Contains("takes no reads as a standby")));

        await ReadEverywhereAsync(node.Api);

        Assert.Empty(
            await standby.QueryAsync<int>(
                "SELECT pid FROM pg_stat_activity WHERE query LIKE '%search\\_text%' AND pid <> pg_backend_pid()"
            )
        );
        Assert.DoesNotContain("Warning", node.Logs);
    }

    // Searches are never cached, and standbys take them in turn. A lone section loads on a thread of its own.
    private static async Task ReadEverywhereAsync(ApiClient api)
    {
        var paths = Enumerable.Repeat("users?q=ann", 12).Append("users/ann?include=about");
        var replies = await Task.WhenAll(paths.Select(path => api.GetAsync(path))).WaitAsync(Limit);
        Assert.All(replies, reply => Assert.Contains("\"ann\"", reply.Expect(200).Text));
    }

    private Link LinkTo(TestDatabase server) => Own(new Link("127.0.0.1", server.Port));

    private async Task<ApiClient> ServeAsync(string connectionString) =>
        Own(await TestNode.StartAsync(new(connectionString), [])).Api;

    private Task CloseConnectionsAsync(string condition) =>
        postgres.Primary.ExecuteAsync(
            $"""
            SELECT pg_terminate_backend(pid, 5000) FROM pg_stat_activity
            WHERE application_name = 'social' AND {condition}
            """
        );
}
