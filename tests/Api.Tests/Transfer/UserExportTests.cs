using System.Text.Json.Nodes;

namespace Social.Api.Tests.Transfer;

public sealed class UserExportTests : ApiTest
{
    [Fact]
    public async Task It_has_everything_of_the_users_own_and_nothing_of_who_blocks_or_mutes_them()
    {
        await Cast.AddAsync("ann", new { about = new { bio = "Mine." }, attributes = new { level = 7 } });
        await Cast.AddAsync("fan", "idol", "asker", "pest", "blocker", "muter");
        await Cast.AddAsync("guarded", new { @private = true });
        await Cast.FollowAsync("fan", "ann");
        await Cast.FollowAsync("blocker", "ann");
        await Cast.FollowAsync("ann", "idol", "guarded");
        await Cast.EditAsync("ann", new { @private = true, hideCounts = true });
        await Cast.FollowAsync("asker", "ann");
        await Cast.MuteAsync("ann", "pest", "blocker");
        await Cast.BlockAsync("ann", "pest");
        await Cast.BlockAsync("pest", "ann");
        await Cast.BlockAsync("blocker", "ann");
        await Cast.MuteAsync("muter", "ann");
        (await As("ann").DeleteAsync("users/me/suggestions/idol")).Expect(204);

        var reply = (await As("ann").GetAsync("users/me/export")).Expect(200);

        Assert.Equal(
            [
                "followers: fan",
                "following: idol",
                "requests: asker",
                "sentRequests: guarded",
                "blocks: pest",
                "mutes: pest",
                "dismissed: idol",
                "events: asker fan",
            ],
            Lists(reply)
        );
        Assert.Equal(
            ("\"Mine.\"", "7", "true"),
            (
                reply["user.profile.about.bio"],
                reply["user.profile.attributes.level"],
                reply["user.profile.settings.hideCounts"]
            )
        );
        Assert.Equal(
            (await As("ann").GetAsync("users/me/following"))["items.0.followedAt"],
            reply["following.0.followedAt"]
        );
        Assert.DoesNotMatch("blocker|muter", reply.Text);
        Assert.Equal("attachment; filename=\"ann.json\"", reply.Headers["Content-Disposition"]);
        Assert.Equal(reply.Text, (await Admin.GetAsync("users/ann/export")).Text);

        await Cast.SuspendAsync("ann");
        Assert.Equal(Lists(reply), Lists(await As("ann").GetAsync("users/me/export")));
    }

    [Fact]
    public async Task It_is_sent_as_it_is_read()
    {
        Assert.Equal(0, (await RunAsync("generate", "--users", "2500", "--follows", "2499")).ExitCode);
        var began = new TaskCompletionSource();
        var reads = 0;
        Node.Statements.AfterQuery = sql =>
            sql.Contains("held_follows") && ++reads == 2 ? began.Task : Task.CompletedTask;

        using var response = await As("1").OpenAsync(HttpMethod.Get, "users/me/export", null);
        using var text = new StreamReader(await response.Content.ReadAsStreamAsync());
        var start = new char[20_000];
        await text.ReadBlockAsync(start).AsTask().WaitAsync(TimeSpan.FromSeconds(30));
        began.SetResult();

        var followers = JsonNode.Parse(new string(start) + await text.ReadToEndAsync())!["followers"]!.AsArray();
        Assert.Equal(
            await Admin.WalkAsync("users/1/followers?limit=200"),
            followers.Select(row => (string)row!["id"]!)
        );
    }

    private static string[] Lists(Reply export) =>
        [
            .. export
                .Json.AsObject()
                .Where(member => member.Key != "user")
                .Select(list =>
                    $"{list.Key}: {string.Join(' ', list.Value!.AsArray().Select(row => (row!["user"] ?? row)["id"]))}"
                ),
        ];
}
