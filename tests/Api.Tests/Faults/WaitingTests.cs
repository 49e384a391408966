using Npgsql;
using Social.Infrastructure.Data;

namespace Social.Api.Tests.Faults;

/// <summary>Writes that wait for a lock, and connections that the server has closed.</summary>
public sealed class WaitingTests : ApiTest
{
    private const int Writers = 30;

    private static readonly string[] Users = [.. Enumerable.Range(0, Writers).Select(number => $"user{number}")];

    [Theory]
    [Trait("Category", "Extended")]
    [InlineData(15)]
    [InlineData(2)]
    public async Task Reads_go_on_while_writes_wait_however_small_the_pool(int connections)
    {
        var node = await StartNodeAsync([
            $"ConnectionStrings:Social={Database.ConnectionString};Maximum Pool Size={connections}",
        ]);

        await AssertReadsGoOnAsync(Database, node.Api);
    }

    [Fact]
    [Trait("Category", "Extended")]
    public async Task Reads_go_on_while_the_writes_of_two_nodes_wait_behind_one_pooler()
    {
        var postgres = await Own(new OwnPostgres()).StartAsync();
        var pooler = await postgres.StartPoolerAsync();
        Assert.Equal(0, (await TestCommand.RunAsync(pooler, "migrate")).ExitCode);
        var one = Own(await TestNode.StartAsync(pooler, []));
        var other = Own(await TestNode.StartAsync(pooler, []));

        await AssertReadsGoOnAsync(postgres.Primary, one.Api, other.Api);
    }

    [Fact]
    public async Task Waiting_writes_leave_a_part_of_the_requests_in_progress_to_reads()
    {
        await Cast.AddAsync("ann");
        var api = (await StartNodeAsync(["Social:Limits:Requests=4"])).Api;
        await using var holder = await HoldAsync(Database, $"SELECT pg_advisory_xact_lock({Locks.WholeGraph.Key})");
        var writes = Users[..4].Select(user => api.Admin.PutAsync($"users/{user}", new { handle = user })).ToList();

        Assert.Equal((503, "unavailable"), (await await Task.WhenAny(writes)).Outcome);
        (await api.GetAsync("users/ann")).Expect(200);
        await holder.CloseAsync();
        Assert.Equal([201, 201, 201, 503], (await Task.WhenAll(writes)).Select(reply => reply.Status).Order());
    }

    [Fact]
    public async Task A_follow_that_waits_for_a_row_holds_up_no_other()
    {
        await Cast.AddAsync("ann", "bob", "cy");
        await using var holder = await HoldAsync(
            Database,
            """
            INSERT INTO follows (from_key, to_key, at)
            SELECT bob.key, ann.key, now() FROM users AS bob, users AS ann WHERE bob.id = 'bob' AND ann.id = 'ann'
            """
        );
        var waiting = Admin.PutAsync("users/bob/following/ann");
        await Eventually.TrueAsync(async () => await CountWaitingAsync(Database) > 0);

        await Cast.FollowAsync("cy", "bob");

        Assert.False(waiting.IsCompleted);
        await holder.CloseAsync();
        (await waiting).Expect(200);
        await AssertCheckPassesAsync();
    }

    [Fact]
    public async Task An_action_that_waits_for_a_row_is_not_overtaken_by_a_later_one_on_its_pair()
    {
        await Cast.AddAsync("ann", "bob", "cy");
        await Cast.FollowAsync("bob", "ann");
        await using var holder = await HoldAsync(Database, "SELECT FROM follows FOR UPDATE");
        var block = Admin.PutAsync("users/ann/blocks/bob");
        await Eventually.TrueAsync(async () => await CountWaitingAsync(Database, longerThan: "100 ms") > 0);

        // Between two tries the block holds no lock, so the unblock gets several chances.
        var unblock = Admin.DeleteAsync("users/ann/blocks/bob");
        await Task.WhenAny(unblock, Task.Delay(TimeSpan.FromSeconds(1)));
        Assert.False(unblock.IsCompleted);
        await holder.CloseAsync();

        Assert.All(await Task.WhenAll(block, unblock), reply => reply.Expect(204));
        Assert.Empty(await Database.QueryAsync<int>("SELECT from_key FROM blocks"));
    }

    [Theory]
    [Trait("Category", "Extended")]
    [InlineData("DELETE", "users/ann", "The deletion has taken hold")]
    [InlineData("PUT", "users/ann/suspension", "The change has taken hold")]
    [InlineData("PUT", "users/bob/blocks/ann", "Nothing was written")]
    public async Task A_write_that_waited_too_long_says_truly_what_was_written(string method, string path, string said)
    {
        await Cast.AddAsync("ann", "bob");
        await Cast.FollowAsync("bob", "ann");
        var node = await StartNodeAsync([$"ConnectionStrings:Social={Database.ConnectionString};Command Timeout=1"]);
        var before = await Database.DumpAsync();
        await using var holder = await HoldAsync(Database, "SELECT FROM follows FOR UPDATE");

        var reply = await (method == "PUT" ? node.Api.Admin.PutAsync(path) : node.Api.Admin.DeleteAsync(path));

        Assert.Equal((503, "unavailable"), reply.Outcome);
        Assert.Contains(said, reply.Detail);
        Assert.Equal(said == "Nothing was written", before == await Database.DumpAsync());
    }

    [Fact]
    public async Task A_request_that_meets_a_closed_connection_is_tried_again_unseen()
    {
        await Cast.AddAsync("ann", "bob");
        var api = (await StartNodeAsync(["Social:Cache:Enabled=false"])).Api.As("bob");
        Func<Task<Reply>>[] requests =
        [
            () => api.PutAsync("users/me/following/ann"),
            () => api.PatchAsync("users/me", new { displayName = "Bob" }),
            () => api.GetAsync("users/ann/followers?total=true&q=bob"),
            () => api.GetAsync("users/me/events"),
            () => api.Admin.SendAsync(HttpMethod.Post, "imports/follows", new StringContent("ann,bob")),
            () => api.Admin.SendAsync(HttpMethod.Post, "imports/follows?dryRun=true", new StringContent("ann,bob")),
        ];

        foreach (var request in requests)
        {
            // The poll's connection is spared. It may have taken the only one that these searches used.
            await Eventually.TrueAsync(async () =>
            {
                await Task.WhenAll(Users[..3].Select(user => api.GetAsync($"users?q={user}")));
                var closed = await Database.QueryAsync<bool>(
                    """
                    SELECT pg_terminate_backend(pid) FROM pg_stat_activity
                    WHERE datname = current_database() AND application_name = 'social' AND query NOT LIKE '%taken_at%'
                    """
                );
                return closed.Contains(true);
            });

            (await request()).Expect(200);
        }
    }

    private static async Task AssertReadsGoOnAsync(TestDatabase database, params ApiClient[] nodes)
    {
        await new Cast(nodes[0]).AddAsync(["ann", .. Users]);
        await using var holder = await HoldAsync(database, $"SELECT pg_advisory_xact_lock({Locks.WholeGraph.Key})");
        var writes = Task.WhenAll(nodes.SelectMany(api => Users.SelectMany(user => WritesOf(api, user))));
        await Eventually.TrueAsync(async () => await CountWaitingAsync(database) > 0);

        for (var round = 0; round < 10; round++)
        {
            foreach (var api in nodes)
            {
                (await api.GetAsync("users?q=ann")).Expect(200);
                await Eventually.TrueAsync(async () => (await api.GetAsync("/health/ready")).Status == 200);
            }

            await Task.Delay(50);
        }

        // Those that have waited for more than a glance.
        Assert.InRange(await CountWaitingAsync(database, longerThan: "100 ms"), 0, nodes.Length);
        Assert.False(writes.IsCompleted);
        await holder.CloseAsync();
        Assert.All(await writes, reply => reply.Expect(200));
        Assert.Equal(0, (await TestCommand.RunAsync(database, "check")).ExitCode);
    }

    private static Task<Reply>[] WritesOf(ApiClient api, string user) =>
        [
            api.Admin.PutAsync($"users/{user}/following/ann"),
            api.Admin.PatchAsync($"users/{user}", new { displayName = "New" }),
        ];

    private static async Task<NpgsqlConnection> HoldAsync(TestDatabase database, string sql)
    {
        var holder = await database.OpenAsync();
        await using var hold = new NpgsqlCommand($"BEGIN; {sql}", holder);
        await hold.ExecuteNonQueryAsync();
        return holder;
    }

    private static async Task<int> CountWaitingAsync(TestDatabase database, string longerThan = "0")
    {
        var waiting = await database.QueryAsync<int>(
            $"""
            SELECT pid FROM pg_locks JOIN pg_stat_activity USING (pid)
            WHERE datname = current_database() AND waitstart < now() - interval '{longerThan}'
            """
        );
        return waiting.Count;
    }
}
