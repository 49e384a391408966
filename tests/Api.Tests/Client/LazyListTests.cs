using Social.Client;

namespace Social.Api.Tests.Client;

public sealed class LazyListTests(ClientServer server) : ClientTest(server)
{
    [Fact]
    public async Task A_list_sends_nothing_until_it_is_walked_and_a_section_nothing_until_it_is_awaited()
    {
        var list = Social.Followers("42").Mutual().Take(120);
        Assert.Empty(Wire.Drain());

        List<SocialUser> users = [];
        await foreach (var user in list)
        {
            users.Add(user);
        }

        Assert.Equal(Cast.Names("f", 250).Reverse().Take(120), users.Select(user => user.Id));
        Assert.Equal(["GET users/42/followers?mutual=true&limit=120"], Wire.Drain());

        Assert.Equal(new About(), await users[0].Profile.About);
        Assert.Equal(new About(), await users[0].Profile.About);
        Assert.Equal(["GET users?include=about&ids=f250"], Wire.Drain());
    }

    [Fact]
    public async Task Pages_come_as_needed_and_hold_no_row_too_many()
    {
        var followers = Social.Followers("42");

        Assert.Equal(230, await followers.Take(230).Take(999).CountAsync());
        Assert.Equal(["200", "30"], Limits());

        Assert.Equal(300, await followers.CountAsync());
        Assert.Equal(["200", "200"], Limits());

        Assert.Equal("f290", (await followers.PageSize(10).ElementAtAsync(10)).Id);
        Assert.Equal(["10", "10"], Limits());

        Assert.Empty(await followers.Take(0).ToListAsync());
        Assert.Empty((await followers.Take(-1).GetPageAsync()).Items);
        Assert.Empty(Limits());
    }

    [Fact]
    public async Task Filters_combine_and_leave_the_list_they_came_from_alone()
    {
        var start = new DateTimeOffset(2024, 1, 1, 2, 0, 0, TimeSpan.FromHours(2));
        var all = Social.As("42").Followers("me").OrderBy(ListOrder.Oldest);
        var some = all.Since(start.AddDays(7)).Until(start.AddDays(11)).Matching("f01").Known().Verified(false);

        var rows = await some.ToListAsync();
        Assert.Equal(["f010", "f011"], rows.Select(user => user.Id));
        Assert.Equal((start.AddDays(9), true), (rows[0].Since, rows[0].Viewer!.Following));

        var first = await all.Mutual().Mutual(false).WithTotal().Take(2).GetPageAsync();
        var second = await all.Mutual(false).Take(1).GetPageAsync(first.NextCursor);
        Assert.Equal(50, first.Total);
        Assert.Equal(["f251", "f252", "f253"], first.Items.Concat(second.Items).Select(user => user.Id));
        Assert.Equal(3, Wire.Count);
    }

    [Fact]
    public async Task Ids_come_from_their_own_route_with_the_mute_filters()
    {
        await AddAsync("host", "loud", "deaf");
        await Social.FollowAsync("loud", "host");
        await Social.FollowAsync("deaf", "host");
        await Social.MuteAsync("host", "loud");
        await Social.MuteAsync("deaf", "host");
        Wire.Drain();

        Assert.Equal(300, await Social.Followers("42").Include("about").Ids().CountAsync());
        Assert.Equal(["GET users/42/followers/ids?limit=10000"], Wire.Drain());
        Assert.Equal(["deaf"], await Social.Followers("host").Muted(false).Ids().ToListAsync());
        Assert.Equal(["loud"], await Social.Followers("host").MutedBy(false).Ids().ToListAsync());
    }

    [Fact]
    public async Task Many_users_are_asked_about_in_as_few_requests_as_fit()
    {
        string[] names = [.. Cast.Names("f", 250), "nobody"];
        var users = await Social.GetUsersAsync(names);
        Assert.Equal(names, users.Items.Select(user => user.Id).Concat(users.Missing));
        Assert.Equal(3, Wire.Drain().Length);

        var checks = await Social.GetRelationshipsAsync("42", Cast.Names("f", 1001));
        Assert.Equal((250, 701), (checks.Items.Count(check => check.Following), checks.Missing.Count));
        Assert.Equal(2, Wire.Drain().Length);

        Assert.Equal(100, (await Social.GetUsersAsync(Cast.Names(new string('|', 100), 100))).Missing.Count);
        Assert.All(Wire.Drain(), request => Assert.InRange(request.Length, 0, 8000));

        Assert.Empty((await Social.GetUsersAsync([])).Items);
        Assert.Empty(Wire.Drain());
    }

    private IEnumerable<string> Limits() => Wire.Drain().Select(request => request.Split("limit=")[1].Split('&')[0]);
}
