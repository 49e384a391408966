using System.Net;
using System.Net.Http.Json;

namespace Social.Feed.Tests;

public sealed class FeedTests(Site site) : IClassFixture<Site>
{
    [Fact]
    public async Task Feeds_respect_private_accounts_mutes_and_blocks()
    {
        var reader = await site.SignUpAsync("reader");
        var otter = await site.SignUpAsync("otter");
        var heron = await site.SignUpAsync("heron", isPrivate: true);
        await otter.PostAsync("Fish!");
        await heron.PostAsync("Standing still.");
        async Task BothFeedsShowAsync(params string[] posts)
        {
            Assert.Equal(posts, await reader.ReadAsync("/home"));
            Assert.Equal(posts, await reader.ReadAsync("/explore"));
        }

        Assert.Empty(await reader.ReadAsync("/home"));
        Assert.Equal(["otter: Fish!"], await reader.ReadAsync("/explore"));

        await reader.Social.FollowAsync("me", "@otter");
        await reader.Social.FollowAsync("me", "@heron");
        await BothFeedsShowAsync("otter: Fish!");

        await heron.Social.AcceptRequestAsync("me", "@reader");
        await BothFeedsShowAsync("heron: Standing still.", "otter: Fish!");

        await reader.Social.MuteAsync("me", "@heron");
        await BothFeedsShowAsync("otter: Fish!");

        await otter.Social.BlockAsync("me", "@reader");
        await BothFeedsShowAsync();
    }

    [Fact]
    public async Task A_follow_notifies_once_and_not_for_someone_muted_or_blocked()
    {
        var star = await site.SignUpAsync("star");
        var pest = await site.SignUpAsync("pest");
        var fickle = await site.SignUpAsync("fickle");
        var fan = await site.SignUpAsync("fan");
        await star.Social.MuteAsync("me", "@pest");

        await pest.Social.FollowAsync("me", "@star");
        await fickle.Social.FollowAsync("me", "@star");
        await fickle.Social.UnfollowAsync("me", "@star");
        await fickle.Social.FollowAsync("me", "@star");
        await fan.Social.FollowAsync("me", "@star");
        Assert.Equal(["@fan followed you", "@fickle followed you"], await star.WaitForAsync("@fan followed you"));

        await star.Social.MuteAsync("me", "@fickle");
        Assert.Equal(["@fan followed you"], await star.WaitForAsync("@fan followed you"));

        await star.Social.UnmuteAsync("me", "@fickle");
        await star.Social.BlockAsync("me", "@fickle");
        Assert.Equal(["@fan followed you"], await star.WaitForAsync("@fan followed you"));
    }

    [Fact]
    public async Task Posts_go_with_their_account_and_do_not_come_back_with_its_id()
    {
        var mayfly = await site.SignUpAsync("mayfly", isPrivate: true);
        var witness = await site.SignUpAsync("witness");
        await mayfly.PostAsync("What a day.");

        (await mayfly.App.DeleteAsync("/me")).EnsureSuccessStatusCode();
        mayfly = await site.SignUpAsync("mayfly");
        Assert.DoesNotContain("mayfly: What a day.", await witness.ReadAsync("/explore"));

        // Webhooks come in order, so the deletion has arrived once this has.
        await witness.Social.FollowAsync("me", "@mayfly");
        await mayfly.WaitForAsync("@witness followed you");
        Assert.Empty(await mayfly.ReadAsync("/home"));
    }

    [Fact]
    public async Task A_suspended_user_can_neither_delete_their_account_nor_sign_up_again()
    {
        var troll = await site.SignUpAsync("troll");
        await site.Admin.SuspendAsync("@troll");

        var deletion = await troll.App.DeleteAsync("/me");
        var signUp = await troll.App.PostAsJsonAsync("/signup", new Account("angel"));

        Assert.Equal((HttpStatusCode.Forbidden, HttpStatusCode.Forbidden), (deletion.StatusCode, signUp.StatusCode));
        Assert.True((await site.Admin.GetUserAsync("@troll")).Suspended);
    }

    [Fact]
    public async Task A_webhook_that_is_not_signed_is_refused()
    {
        var stranger = await site.SignUpAsync("stranger");

        var answer = await stranger.App.PostAsJsonAsync("/webhooks/social", new { type = "deleted" });

        Assert.Equal(HttpStatusCode.Unauthorized, answer.StatusCode);
    }
}
