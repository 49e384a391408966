using Social.Client;

namespace Social.Api.Tests.Client;

public sealed class FindingPeopleTests(ClientServer server) : ClientTest(server)
{
    [Fact]
    public async Task Suggestions_are_one_request_when_walked_and_their_sections_load_together()
    {
        await AddAsync("newcomer", "greeter");
        await Social.FollowAsync("greeter", "newcomer");
        Wire.Drain();
        var list = Social.As("newcomer").Suggestions("me");
        var few = list.Take(6).Take(50).Include("about");
        Assert.Empty(await list.Take(0).ToListAsync());
        Assert.Empty(Wire.Drain());

        var users = await few.ToListAsync();
        Assert.Equal(["GET users/me/suggestions?include=about&limit=6"], Wire.Drain());
        var greeter = Assert.Single(users, user => user.Reason == SuggestionReason.FollowsYou);
        var famous = Assert.Single(users, user => user.Id == "42");
        Assert.Equal(("greeter", true), (greeter.Id, greeter.Viewer!.FollowedBy));
        Assert.Equal(SuggestionReason.Popular, famous.Reason);

        Assert.Equal("Mostly underwater.", (await famous.Profile.About)!.Bio);
        var counts = await Task.WhenAll(famous.Profile.Counts, greeter.Profile.Counts);
        Assert.Equal([300, 0], counts.Select(count => count!.Followers));
        Assert.Equal(["GET users?include=counts&ids=42,greeter"], Wire.Drain());

        await Social.DismissSuggestionAsync("newcomer", "@greeter");
        Assert.DoesNotContain(await list.ToListAsync(), user => user.Id == "greeter");
        Assert.Equal(
            ["DELETE users/newcomer/suggestions/%40greeter", "GET users/me/suggestions?limit=100"],
            Wire.Drain()
        );
    }

    [Fact]
    public async Task A_reason_of_a_later_server_is_unknown()
    {
        string[] names = ["later", "followsYou", "followedByFollowing", "similar", "popular"];
        var items = names.Select(name => $$"""{"id": "7", "reason": "{{name}}"}""");
        Wire.Next(Wire.Answer(200, $$"""{"items": [{{string.Join(',', items)}}]}"""));

        var users = await Social.Suggestions("42").ToListAsync();

        Assert.Equal(Enum.GetValues<SuggestionReason>(), users.Select(user => user.Reason));
    }

    [Fact]
    public async Task Discoverable_is_written_kept_and_patched()
    {
        static async Task<bool> IsDiscoverableAsync(Task<SocialUser> write) =>
            (await (await write).Profile.Settings)!.Discoverable;

        var data = new UserData { Handle = "hermit" };
        Assert.False(await IsDiscoverableAsync(Social.PutUserAsync("hermit", data with { Discoverable = false })));
        Assert.False(await IsDiscoverableAsync(Social.PutUserAsync("hermit", data)));
        Assert.False(await IsDiscoverableAsync(Social.PatchUserAsync("hermit", new() { Discoverable = null })));
        Assert.True(await IsDiscoverableAsync(Social.PatchUserAsync("hermit", new() { Discoverable = true })));
    }

    [Fact]
    public async Task A_search_by_relevance_pages_and_leaves_the_search_it_came_from_alone()
    {
        await AddAsync("a_bowren", "wren", "wrenna");
        var search = Social.SearchUsers("wren");
        var best = search.ByRelevance().PageSize(2);
        Assert.Empty(Wire.Drain());

        Assert.Equal(["wren", "wrenna", "a_bowren"], (await best.ToListAsync()).Select(user => user.Id));
        Assert.Equal(2, Wire.Drain().Length);
        Assert.Equal(3, await search.CountAsync());
        Assert.Equal(["GET users?q=wren&limit=200"], Wire.Drain());
    }
}
