using Npgsql;
using Social.Api.Tests.Events;
using Social.Api.Tests.Nodes;
using Social.Infrastructure.Caching;

namespace Social.Api.Tests.Faults;

[Trait("Category", "Extended")]
public sealed class ScaleOutTests : ApiTest
{
    private OwnPostgres postgres = null!;

    public override async ValueTask InitializeAsync() => postgres = await Own(new OwnPostgres()).StartAsync();

    [Fact]
    public async Task A_standby_takes_reads_while_it_keeps_up_and_none_is_stale_when_its_replay_is_paused()
    {
        var standby = await postgres.StartStandbyAsync();
        var nodes = await ServeTwoAsync(postgres.With(standby));
        var truth = Own(await TestNode.StartAsync(postgres.Primary, ["Social:Cache:Enabled=false"])).Api;
        await Eventually.TrueAsync(async () => await ReadsFromAsync(standby, nodes[1]));

        await standby.ExecuteAsync("SELECT pg_wal_replay_pause()");
        await EveryWrite.CheckAsync(nodes[0], nodes[1], truth, postgres.Primary);

        Assert.Empty(await standby.QueryAsync<string>("SELECT id FROM users"));
        Assert.False(await ReadsFromAsync(standby, nodes[1]));
        await ResumeReplayAsync(standby);
        await Eventually.TrueAsync(async () => await ReadsFromAsync(standby, nodes[1]));
    }

    [Fact]
    public async Task After_a_promotion_writes_resume_and_caches_hold_nothing_of_the_old_primary()
    {
        var standby = await postgres.StartStandbyAsync();
        var api = await Own(SocialProcess.Serve(postgres.With(standby))).ApiAsync();
        await new Cast(api).AddAsync("ann", "bob");
        await Eventually.TrueAsync(async () => (await standby.QueryAsync<string>("SELECT id FROM users")).Count == 2);

        // Replication is cut, so this follow is acknowledged and cached, and then lost with the primary.
        await standby.ExecuteAsync("ALTER SYSTEM SET primary_conninfo = ''");
        await standby.ExecuteAsync("SELECT pg_reload_conf()");
        await Eventually.TrueAsync(async () =>
            await postgres.Primary.QueryAsync<int>("SELECT pid FROM pg_stat_replication") is []
        );
        await new Cast(api).FollowAsync("bob", "ann");
        await Task.Delay(Freshness.Promise);
        Assert.Equal((1, 0), await api.CountsAsync("ann"));
        postgres.Kill();
        await standby.ExecuteAsync("SELECT pg_promote()");

        await Eventually.TrueAsync(async () =>
            (await api.Admin.PutAsync("users/cy", new { handle = "cy" })).Expect(201, 503).Status == 201
        );
        await Task.Delay(Freshness.Promise);
        await Eventually.TrueAsync(async () => (await api.GetAsync("/health/ready")).Status == 200);
        Assert.Equal((0, 0), await api.CountsAsync("ann"));
    }

    [Fact]
    public async Task A_promotion_cuts_streams_and_they_resume_on_the_new_primary()
    {
        var standby = await postgres.StartStandbyAsync();
        var api = await Own(SocialProcess.Serve(postgres.With(standby))).ApiAsync();
        await new Cast(api).AddAsync("ann", "bob", "cy");
        var stream = Own(await EventReader.OpenAsync(api.Admin, "events/stream"));
        await new Cast(api).FollowAsync("bob", "ann");
        Assert.Equal(["bob followed"], await stream.TakeAsync(1));
        await Eventually.TrueAsync(async () => await standby.QueryAsync<int>("SELECT from_key FROM follows") is [_]);

        postgres.Kill();
        await standby.ExecuteAsync("SELECT pg_promote()");

        await Assert.ThrowsAnyAsync<IOException>(stream.NextAsync);
        await Eventually.TrueAsync(async () =>
            (await api.Admin.PutAsync("users/cy/following/ann")).Expect(200, 503).Status == 200
        );
        await Eventually.TrueAsync(async () => (await api.GetAsync("/health/ready")).Status == 200);
        var resumed = Own(await EventReader.OpenAsync(api.Admin, "events/stream", stream.LastId));
        Assert.Equal(["cy followed"], await resumed.TakeAsync(1));
    }

    [Fact]
    public async Task Everything_works_through_pgbouncer_in_transaction_mode()
    {
        var pooler = await postgres.StartPoolerAsync();
        var nodes = await ServeTwoAsync(pooler.ConnectionString);
        var truth = Own(await TestNode.StartAsync(postgres.Primary, ["Social:Cache:Enabled=false"])).Api;
        var stream = Own(await EventReader.OpenAsync(nodes[1].Admin, "events/stream"));

        await EveryWrite.CheckAsync(nodes[0], nodes[1], truth, pooler);
        await new Cast(nodes[0]).EditAsync("ann", new { @private = false });
        var traffic = new Traffic(nodes[0]);
        await traffic.ProgressAsync();

        Assert.Equal(["ok"], await traffic.VerifyAsync(truth, pooler));
        Assert.Equal(["bob followed", "bob unfollowed"], await stream.TakeAsync(2));
        Assert.Equal(0, (await TestCommand.RunAsync(pooler, "export", Own(new TempFolder()).Path)).ExitCode);
    }

    private static async Task ResumeReplayAsync(TestDatabase standby)
    {
        try
        {
            await standby.ExecuteAsync("SELECT pg_wal_replay_resume()");
        }
        catch (PostgresException error) when (error.SqlState == PostgresErrorCodes.SerializationFailure)
        {
            // A replay that is long overdue cancels statements in its way at once, even the one that let it go on.
        }
    }

    // A search is never cached, so it shows where reads go.
    private static async Task<bool> ReadsFromAsync(TestDatabase standby, ApiClient node)
    {
        var since = (await standby.QueryAsync<string>("SELECT now()::text"))[0];
        (await node.GetAsync("users?q=anyone")).Expect(200);
        var searches = await standby.QueryAsync<int>(
            $"""
            SELECT pid FROM pg_stat_activity
            WHERE application_name = 'social' AND query LIKE '%search_text%' AND query_start > '{since}'
            """
        );
        return searches.Count > 0;
    }

    private Task<ApiClient[]> ServeTwoAsync(string connectionString) =>
        Task.WhenAll(
            Own(SocialProcess.Serve(connectionString)).ApiAsync(),
            Own(SocialProcess.Serve(connectionString)).ApiAsync()
        );
}
