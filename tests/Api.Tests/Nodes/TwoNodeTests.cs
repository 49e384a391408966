using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using Npgsql;
using Social.Api.Tests.Events;
using Social.Infrastructure.Caching;
using Social.Infrastructure.Changes;

namespace Social.Api.Tests.Nodes;

public sealed class TwoNodeTests : ApiTest
{
    [Fact]
    public async Task Each_kind_of_write_shows_at_once_on_its_node_without_the_help_of_a_poll()
    {
        var node = await DeafNodeAsync();
        var truth = (await StartNodeAsync(["Social:Cache:Enabled=false"])).Api;

        await EveryWrite.CheckAtOnceAsync(node.Api, truth);

        Assert.True(node.Services.GetRequiredService<Caches>().AreUsable);
    }

    [Fact]
    public async Task A_name_that_was_given_up_elsewhere_is_its_new_owners_on_the_node_that_gave_it_out()
    {
        await Cast.AddAsync("ann", "bob");
        await Cast.AddFollowersAsync("ann", "f", 2);
        var node = await DeafNodeAsync();
        await node.Api.GetAsync("users/ann/followers");
        await Cast.EditAsync("f001", new { handle = "renamed" });
        (await Admin.DeleteAsync("users/f002")).Expect(204);

        await new Cast(node.Api).EditAsync("bob", new { handle = "f001" });
        Assert.Equal("\"bob\"", (await node.Api.GetAsync("users/@f001"))["id"]);
        await new Cast(node.Api).AddAsync("f002", new { handle = "newcomer" });
        Assert.Equal("\"newcomer\"", (await node.Api.GetAsync("users/f002"))["handle"]);
    }

    [Fact]
    public async Task A_stream_that_resumes_before_its_node_has_heard_of_an_unblock_still_gets_the_follow_after_it()
    {
        await Cast.AddAsync("ann", "bob");
        await Cast.BlockAsync("ann", "bob");
        var node = await DeafNodeAsync();
        (await node.Api.As("ann").GetAsync("users/bob")).Expect(200);
        (await Admin.DeleteAsync("users/ann/blocks/bob")).Expect(204);
        await Cast.FollowAsync("bob", "ann");

        var stream = Own(await EventReader.OpenAsync(node.Api.As("ann"), "users/me/events/stream", lastId: "0"));
        await Task.Delay(Freshness.Promise / 2);
        await PollerOf(node).StartAsync(default);

        Assert.Equal(["bob followed"], await stream.TakeAsync(1));
    }

    [Fact]
    public async Task Each_kind_of_write_shows_within_a_second_on_another_node()
    {
        var other = await Own(SocialProcess.Serve(Database.ConnectionString)).ApiAsync();
        var truth = (await StartNodeAsync(["Social:Cache:Enabled=false"])).Api;

        await EveryWrite.CheckAsync(writer: Api, other, truth, Database);
    }

    [Fact]
    public async Task A_write_is_decided_in_the_database_and_not_from_a_warm_cache()
    {
        await Cast.AddAsync("ann", "cy");
        var other = (await StartNodeAsync([])).Api.As("cy");
        await other.GetAsync("users/ann");

        await Cast.EditAsync("ann", new { @private = true });

        Assert.Equal("\"requested\"", (await other.PutAsync("users/me/following/ann"))["state"]);
    }

    [Fact]
    public async Task A_transaction_that_commits_after_a_later_one_still_evicts()
    {
        await Cast.AddAsync("ann");
        await using var slow = await Database.OpenAsync();
        await using var command = new NpgsqlCommand(
            """
            BEGIN;
            UPDATE users SET display_name = 'Late';
            INSERT INTO changes (kind, user_key, names) SELECT 1, key, '{ann}' FROM users
            """,
            slow
        );
        await command.ExecuteNonQueryAsync();
        await Cast.AddAsync("later");
        await Task.Delay(Freshness.Promise);
        Assert.Equal("\"ann\"", (await Api.GetAsync("users/ann"))["displayName"]);

        command.CommandText = "COMMIT";
        await command.ExecuteNonQueryAsync();
        await Task.Delay(Freshness.Promise);

        Assert.Equal("\"Late\"", (await Api.GetAsync("users/ann"))["displayName"]);
    }

    [Fact]
    public async Task A_node_whose_link_stalls_stops_answering_from_its_cache_and_recovers()
    {
        await Cast.AddAsync("ann", "bob");
        var direct = new NpgsqlConnectionStringBuilder(Database.ConnectionString);
        var link = Own(new Link(direct.Host!, direct.Port));
        var cutOff = await Own(
                SocialProcess.Serve($"{direct};Host=127.0.0.1;Port={link.Port};Command Timeout=2;Timeout=2")
            )
            .ApiAsync();
        (await cutOff.As("bob").GetAsync("users/ann")).Expect(200);
        (await cutOff.As("bob").GetAsync("users/ann")).Expect(200);

        link.Stall();
        await Cast.BlockAsync("ann", "bob");
        await Task.Delay(Freshness.Promise);

        Assert.Equal(
            (503, 200),
            ((await cutOff.GetAsync("/health/ready")).Status, (await cutOff.GetAsync("/health/live")).Status)
        );
        Assert.Equal((503, "unavailable"), (await cutOff.As("bob").GetAsync("users/ann")).Outcome);
        link.Resume();
        await Eventually.TrueAsync(async () => (await cutOff.GetAsync("/health/ready")).Status == 200);
        await Eventually.TrueAsync(async () =>
            (await cutOff.As("bob").GetAsync("users/ann")).Expect(404, 503).Status == 404
        );
    }

    [Fact]
    [Trait("Category", "Extended")]
    public async Task Two_nodes_that_start_together_on_an_empty_database_migrate_once_and_both_serve()
    {
        var empty = await NewDatabaseAsync(migrated: false);

        var nodes = await Task.WhenAll(
            Own(SocialProcess.Serve(empty.ConnectionString)).ApiAsync(),
            Own(SocialProcess.Serve(empty.ConnectionString)).ApiAsync()
        );

        await new Cast(nodes[0]).AddAsync("ann");
        (await nodes[1].GetAsync("users/ann")).Expect(200);
        const string History = "SELECT migration_id::text FROM \"__EFMigrationsHistory\" ORDER BY 1";
        Assert.Equal(await Database.QueryAsync<string>(History), await empty.QueryAsync<string>(History));
    }

    // Its clock stands still, so it goes on trusting its caches although it hears nothing more from the log.
    private async Task<TestNode> DeafNodeAsync()
    {
        var node = await ColdNodeAsync();
        await PollerOf(node).StopAsync(default);
        return node;
    }

    private static ChangePoller PollerOf(TestNode node) =>
        node.Services.GetServices<IHostedService>().OfType<ChangePoller>().Single();
}
