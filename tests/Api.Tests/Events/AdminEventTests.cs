using System.Text.Json.Nodes;
using Microsoft.Extensions.DependencyInjection;
using Social.Api.Tests.Relationships;
using Social.Infrastructure.Changes;
using Social.Infrastructure.Events;

namespace Social.Api.Tests.Events;

public sealed class AdminEventTests : ApiTest
{
    private const string All = "events/stream?type=all";

    public override async ValueTask InitializeAsync()
    {
        await base.InitializeAsync();
        await Cast.AddAsync("bob", "cy");
        await Cast.AddAsync("ann", new { @private = true });
    }

    [Fact]
    public async Task Each_change_is_one_event_for_an_admin_who_asks_and_the_new_ones_reach_nobody_else()
    {
        var all = await OpenAsync(Admin, All);
        var released = await OpenAsync(Admin, "events/stream");
        var named = await OpenAsync(Admin, "events/stream?type=Unmuted,%20suspended");
        var own = await OpenAsync(As("bob"), "users/me/events/stream?type=all");

        await ActAsync("bob follow ann", "bob unfollow ann", "bob follow ann", "ann reject bob", "ann reject bob");
        await ActAsync("bob follow ann", "ann accept bob", "ann removeFollower bob", "ann follow bob");
        await ActAsync("ann mute bob", "ann mute bob", "ann unmute bob", "ann block bob", "ann block bob");
        await ActAsync("ann unblock bob");
        await Cast.SuspendAsync("cy");
        await Cast.SuspendAsync("cy");
        await Cast.LiftAsync("cy");
        await ActAsync("cy follow bob");

        string[] expected =
        [
            "bob requested ann",
            "bob withdrawn ann",
            "bob requested ann",
            "ann rejected bob",
            "bob requested ann",
            "ann accepted bob",
            "bob followed ann",
            "ann removed bob",
            "ann followed bob",
            "ann muted bob",
            "ann unmuted bob",
            "ann blocked bob",
            "ann unblocked bob",
            "suspended cy",
            "unsuspended cy",
            "cy followed bob",
        ];
        string[] old = ["requested", "accepted", "followed"];
        Assert.Equal(expected, await TakeAsync(all, expected.Length));
        Assert.Equal(expected.Where(one => old.Any(one.Contains)), await TakeAsync(released, 7));
        Assert.Equal(["ann unmuted bob", "suspended cy"], await TakeAsync(named, 2));

        // Those of ann may be left out, if the poll brought them while her block was in force.
        while (EventReader.Describe(await own.NextAsync()) is not "cy followed" and var heard)
        {
            Assert.Contains(heard, (string[])["ann accepted", "ann followed"]);
        }

        string[] owned = ["cy followed", "ann followed", "ann accepted"];
        var export = (await As("bob").GetAsync("users/me/export")).Json["events"]!.AsArray();
        Assert.Equal(owned, (await As("bob").GetAsync("users/me/events?type=all")).Items.Select(EventReader.Describe));
        Assert.Equal(owned, export.Select(EventReader.Describe));
        Assert.Equal(400, (await As("bob").GetAsync("users/me/events?type=blocked")).Status);
        Assert.Equal(400, (await Admin.GetAsync("users/bob/events/stream?type=muted")).Status);
    }

    [Fact]
    public async Task A_mute_leaves_no_trace_in_the_ids_of_the_muted_users_stream()
    {
        var all = await OpenAsync(Admin, All);
        await ActAsync("bob mute cy");
        await all.NextAsync();
        var own = await OpenAsync(As("bob"), "users/me/events/stream");
        var opened = StreamPosition.Parse(own.LastId)!;

        await ActAsync("ann mute bob");
        await all.NextAsync();
        await ActAsync("cy follow bob");

        Assert.Equal(["cy followed"], await own.TakeAsync(1));
        Assert.Equal(opened.Upto!.Xmax, StreamPosition.Parse(own.LastId)!.Before.Xmax);
    }

    [Fact]
    public async Task A_deleted_user_is_an_id_for_as_long_as_events_are_kept_and_their_blocks_come_back_with_one()
    {
        await Cast.AddAsync("pest");
        await ActAsync("pest follow bob", "cy block pest", "pest mute ann");
        await Cast.DeleteAsync("pest");
        await Cast.AddAsync("pest", new { handle = "fresh" });
        await ActAsync("cy follow bob");

        var all = await OpenAsync(Admin, $"{All}&include=counts", lastId: "0");
        var events = await ReadAsync(all, 6);

        Assert.Equal(
            ["pest followed bob", "cy blocked pest", "pest muted ann", "deleted pest", "cy blocked pest"],
            events[..5].Select(Describe)
        );
        Assert.All([events[0]["user"], events[1]["owner"], events[3]["owner"]], user =>
            Assert.Equal("""{"id":"pest"}""", user!.ToJsonString())
        );
        Assert.False(events[3].AsObject().ContainsKey("user"));
        Assert.Equal("fresh", (string?)events[4]["owner"]!["handle"]);
        Assert.Equal(1, (int?)events[5]["user"]!["profile"]!["counts"]!["following"]);
        Assert.Equal(["cy followed bob"], await TakeAsync(await OpenAsync(Admin, "events/stream", "0"), 1));

        await Cast.DeleteAsync("pest");
        await Database.ExecuteAsync("UPDATE changes SET at = at - interval '30 days'");
        await RunUpkeepAsync();
        Assert.DoesNotContain("pest", await Database.DumpAsync());
    }

    [Fact]
    public async Task A_mute_tells_its_end_and_each_change_of_it_and_upkeep_tells_when_it_is_over()
    {
        var all = await OpenAsync(Admin, All);
        foreach (var query in new[] { "?until=2999-01-01", "?until=2999-01-01", "", "?until=2998-01-01" })
        {
            (await As("ann").PutAsync($"users/me/mutes/bob{query}")).Expect(204);
        }

        await Database.ExecuteAsync("UPDATE mutes SET until = now()");
        await RunUpkeepAsync();

        Assert.Equal(
            ["muted 2999-01-01T00:00:00.000000Z", "muted ", "muted 2998-01-01T00:00:00.000000Z", "unmuted "],
            (await ReadAsync(all, 4)).Select(one => $"{one["type"]} {one["mutedUntil"]}")
        );
    }

    [Fact]
    public async Task Notify_is_false_under_the_owners_mute_and_for_a_repeat_within_a_day_also_after_an_export()
    {
        await ActAsync("cy mute bob", "cy follow bob", "cy unfollow bob", "cy follow bob");
        await Database.ExecuteAsync("UPDATE recent_events SET at = at - interval '24 hours'");
        await ActAsync("cy unfollow bob", "bob mute ann", "ann follow bob", "bob unmute ann", "ann unfollow bob");
        string[] expected =
        [
            "cy followed True",
            "cy unfollowed True",
            "cy followed False",
            "cy unfollowed True",
            "ann followed False",
            "ann unfollowed True",
        ];
        Assert.Equal(expected, await ReadNotifyAsync(Api));

        var folder = Own(new TempFolder())["export"];
        var copy = await NewDatabaseAsync();
        await RunAsync("export", folder);
        await TestCommand.RunAsync(copy, "import", "all", folder);
        var api = Own(await TestNode.StartAsync(copy, [])).Api;
        await new Cast(api).FollowAsync("cy", "bob");
        Assert.Equal(expected.Append("cy followed False"), await ReadNotifyAsync(api));

        await RunUpkeepAsync();
        Assert.Empty(await Database.QueryAsync<int>("SELECT 1 FROM recent_events WHERE at < now() - interval '1 day'"));
    }

    [Fact]
    public async Task A_repair_tells_of_each_edge_that_it_adds_or_removes()
    {
        await ActAsync("bob follow cy", "bob follow ann", "ann accept bob");
        var all = await OpenAsync(Admin, All);
        await Database.ExecuteAsync(
            """
            INSERT INTO outlasting_blocks (id_hash, from_key, at)
            SELECT sha256('bob'), key, now() FROM users WHERE id = 'cy';
            INSERT INTO requests (from_key, to_key, at)
            SELECT one.key, other.key, now() FROM users AS one, users AS other
            WHERE (one.id, other.id) IN (('bob', 'ann'), ('ann', 'cy'));
            INSERT INTO mutes (from_key, to_key, at) SELECT key, key, now() FROM users WHERE id = 'ann'
            """
        );

        await RunAsync("check", "--repair");

        Assert.Equal(
            [
                "cy blocked bob",
                "ann unmuted ann",
                "cy removed bob",
                "ann rejected bob",
                "cy accepted ann",
                "ann followed cy",
            ],
            await TakeAsync(all, 6)
        );
    }

    private static string Describe(JsonNode one) => $"{EventReader.Describe(one)} {one["owner"]!["id"]}".Trim();

    private static async Task<JsonNode[]> ReadAsync(EventReader stream, int count)
    {
        var events = new JsonNode[count];
        for (var index = 0; index < count; index++)
        {
            events[index] = (await stream.NextAsync())!;
        }

        return events;
    }

    private static async Task<string[]> TakeAsync(EventReader stream, int count) =>
        Array.ConvertAll(await ReadAsync(stream, count), Describe);

    private static async Task<IEnumerable<string>> ReadNotifyAsync(ApiClient api)
    {
        var page = await api.As("bob").GetAsync("users/me/events");
        return page.Items.Reverse().Select(one => $"{EventReader.Describe(one)} {(bool)one["notify"]!}");
    }

    /// <param name="steps">Each as "actor action target".</param>
    private async Task ActAsync(params string[] steps)
    {
        foreach (var words in steps.Select(step => step.Split(' ')))
        {
            await As(words[0]).ActAsync(words[1], words[2]);
        }
    }

    private Task RunUpkeepAsync() => Node.Services.GetRequiredService<Upkeep>().RunOnceAsync(default);

    private async Task<EventReader> OpenAsync(ApiClient api, string path, string lastId = "") =>
        Own(await EventReader.OpenAsync(api, path, lastId));
}
