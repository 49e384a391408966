using Npgsql;
using Social.Infrastructure.Events;

namespace Social.Api.Tests.Events;

public sealed class StreamTests : ApiTest
{
    private const string Mine = "users/me/events/stream";

    public override async ValueTask InitializeAsync()
    {
        await base.InitializeAsync();
        await Cast.AddAsync("ann", "bob", "cy");
    }

    [Fact]
    public async Task The_owner_hears_their_own_new_events_and_the_admin_everyones_with_the_owner()
    {
        await Cast.FollowAsync("cy", "ann");
        var other = (await StartNodeAsync([])).Api;
        var own = await OpenAsync(other.As("ann"), Mine);
        var all = await OpenAsync(other.Admin, "events/stream?type=followed");

        await Cast.FollowAsync("bob", "cy", "ann");
        await Cast.UnfollowAsync("cy", "ann");

        Assert.Equal("cy", (string?)(await all.NextAsync())?["owner"]?["id"]);
        Assert.Equal("bob followed", EventReader.Describe(await own.NextAsync()));

        // The stream first: until this node has heard of the unfollow, its page may show the flags from before it.
        var last = await own.NextAsync();
        Assert.Equal((await other.As("ann").GetAsync("users/me/events"))["items.0"], last?.ToJsonString());
    }

    [Fact]
    public async Task A_resumed_stream_has_the_event_that_committed_after_a_later_one()
    {
        var stream = await OpenAsync(As("ann"), Mine);
        await using var slow = await Database.OpenAsync();
        await using var command = new NpgsqlCommand($"BEGIN; {InsertEvents("cy", 1)}", slow);
        await command.ExecuteNonQueryAsync();
        await Cast.FollowAsync("bob", "ann");
        Assert.Equal(["bob followed"], await stream.TakeAsync(1));

        command.CommandText = "COMMIT";
        await command.ExecuteNonQueryAsync();
        var resumed = await OpenAsync((await StartNodeAsync([])).Api.As("ann"), Mine, stream.LastId);
        await Cast.UnfollowAsync("bob", "ann");

        Assert.Equal(["cy followed", "bob unfollowed"], await stream.TakeAsync(2));
        Assert.Equal(["cy followed", "bob unfollowed"], await resumed.TakeAsync(2));
    }

    [Fact]
    public async Task A_stream_that_hops_between_nodes_under_writes_has_each_event_once()
    {
        var fans = Cast.Names("fan", 300);
        await Parallel.ForEachAsync(fans, async (fan, _) => await Cast.AddAsync(fan));
        ApiClient[] nodes = [As("ann"), (await StartNodeAsync([])).Api.As("ann")];
        var stream = await OpenAsync(nodes[0], Mine);
        var heard = new List<string>();
        var random = new Random(1);

        var writes = Parallel.ForEachAsync(fans, new ParallelOptions { MaxDegreeOfParallelism = 12 }, async (fan, _) =>
            await Cast.FollowAsync(fan, "ann")
        );
        for (var hop = 1; heard.Count < fans.Length; hop++)
        {
            await stream.DisposeAsync();
            stream = await OpenAsync(nodes[hop % 2], Mine, stream.LastId);
            heard.AddRange(await stream.TakeAsync(Math.Min(random.Next(12), fans.Length - heard.Count)));
        }

        await writes;
        await Cast.FollowAsync("bob", "ann");
        Assert.Equal(fans.Select(fan => $"{fan} followed"), heard.Order());
        Assert.Equal(["bob followed"], await stream.TakeAsync(1));
    }

    [Fact]
    public async Task The_id_of_an_event_resumes_too_and_nothing_crosses_a_block()
    {
        await Cast.AddFollowersAsync("ann", "fan", 3);
        await Cast.BlockAsync("ann", "fan002");
        var oldest = (string)(await As("ann").GetAsync("users/me/events")).Items[^1]["id"]!;

        Assert.Equal(["fan003 followed"], await (await OpenAsync(As("ann"), Mine, oldest)).TakeAsync(1));
        Assert.Equal(
            (400, "invalid_parameter"),
            (await As("ann").GetAsync(Mine, ("Last-Event-ID", "1_2.9_x"))).Outcome
        );
    }

    [Fact]
    public async Task A_reader_with_no_event_yet_gets_no_old_ones_from_a_server_whose_transaction_ids_are_behind()
    {
        await Cast.FollowAsync("cy", "ann");
        var start = StreamPosition.Parse((await OpenAsync(As("ann"), Mine)).LastId)!;
        var ahead = start.Before with { Xmax = start.Before.Xmax + 1_000_000 };
        await Cast.FollowAsync("bob", "ann");

        var resumed = await OpenAsync(As("ann"), Mine, $"{start with { Before = ahead, Upto = ahead }}");

        Assert.Equal(["bob followed"], await resumed.TakeAsync(1));
    }

    [Fact]
    public async Task A_node_whose_link_stalls_ends_its_streams_so_that_they_resume_on_another()
    {
        var direct = new NpgsqlConnectionStringBuilder(Database.ConnectionString);
        var link = Own(new Link(direct.Host!, direct.Port));
        var cutOff = await StartNodeAsync([$"ConnectionStrings:Social={direct};Host=127.0.0.1;Port={link.Port}"]);
        var stream = await OpenAsync(cutOff.Api.As("ann"), Mine);

        link.Stall();
        await Cast.FollowAsync("bob", "ann");

        await Assert.ThrowsAnyAsync<IOException>(stream.NextAsync);
        link.Resume();
        Assert.Equal(["bob followed"], await (await OpenAsync(As("ann"), Mine, stream.LastId)).TakeAsync(1));
    }

    [Fact]
    public async Task Streams_hold_no_connection_run_no_statement_while_quiet_and_are_limited()
    {
        var node = await StartNodeAsync(["Social:Limits:Streams=40"]);
        var streams = new List<EventReader>();
        foreach (var user in Enumerable.Repeat("ann", EventHub.MostStreamsOfAUser).Concat(Enumerable.Repeat("bob", 7)))
        {
            streams.Add(await OpenAsync(node.Api.As(user), Mine));
        }

        Assert.Equal((429, "rate_limited"), (await node.Api.As("ann").GetAsync(Mine)).Outcome);
        await OpenAsync(node.Api.As("cy"), Mine);
        Assert.Equal((503, "unavailable"), (await node.Api.As("cy").GetAsync(Mine)).Outcome);
        Assert.Empty(await node.Statements.DuringAsync(() => Task.Delay(500)));
        Assert.InRange(
            (
                await Database.QueryAsync<long>(
                    "SELECT count(*) FROM pg_stat_activity WHERE datname = current_database()"
                )
            )[0],
            1,
            12
        );
        await Cast.FollowAsync("cy", "ann");
        Assert.All(
            await Task.WhenAll(streams[..EventHub.MostStreamsOfAUser].Select(stream => stream.TakeAsync(1))),
            heard => Assert.Equal(["cy followed"], heard)
        );
    }

    [Fact]
    public async Task A_stream_ends_when_its_token_expires()
    {
        var stream = await OpenAsync(
            Api.With(TestTokens.Sign(new { sub = "ann", exp = TestTokens.In(TimeSpan.FromSeconds(2)) })),
            Mine
        );

        Assert.Null(await stream.NextAsync());
    }

    [Fact]
    public async Task A_reader_who_does_not_read_is_dropped_and_can_resume()
    {
        await Cast.EditAsync("bob", new { avatarUrl = $"https://example.org/{new string('x', 2000)}" });
        var api = (await StartNodeAsync(["Social:Limits:Streams=1"])).Api.As("ann");
        var stalled = await OpenAsync(api, Mine);

        await Eventually.TrueAsync(async () =>
        {
            await Database.ExecuteAsync(InsertEvents("bob", 3000));
            await Task.Delay(300);
            using var probe = await api.OpenAsync(HttpMethod.Get, Mine, null);
            return probe.IsSuccessStatusCode;
        });

        Assert.Equal(
            Enumerable.Repeat("bob followed", 450),
            await (await OpenAsync(As("ann"), Mine, stalled.LastId)).TakeAsync(450)
        );
    }

    internal static string InsertEvents(string follower, int count) =>
        $"""
            INSERT INTO changes (kind, user_key, other_key)
            SELECT 10, a.key, b.key FROM users a, users b, generate_series(1, {count})
            WHERE a.id = 'ann' AND b.id = '{follower}'
            """;

    private async Task<EventReader> OpenAsync(ApiClient api, string path, string lastId = "") =>
        Own(await EventReader.OpenAsync(api, path, lastId));
}
