using Social.Api.Tests.Laziness;
using Social.Infrastructure.Caching;

namespace Social.Api.Tests.Suggestions;

/// <summary>Who is never suggested, and which lists are never used.</summary>
public sealed class ScreeningTests : SuggestionTest
{
    private static readonly string[] Ways =
    [
        "followed",
        "requested",
        "blocked",
        "blocker",
        "muted",
        "dismissed",
        "suspended",
        "undiscoverable",
        "deleted",
    ];

    [Theory]
    [InlineData("followsYou")]
    [InlineData("followedByFollowing")]
    [InlineData("popular")]
    public async Task Each_way_of_leaving_holds_at_once_here_and_within_the_promise_on_another_node(string reason)
    {
        string[] people = [.. Ways, "stays"];
        await Cast.AddAsync(["ann", "pal", .. people]);
        await Cast.FollowAsync("pal", people);
        if (reason == "followedByFollowing")
        {
            await Cast.FollowAsync("ann", "pal");
        }

        if (reason == "followsYou")
        {
            await Task.WhenAll(people.Select(fan => Cast.FollowAsync(fan, "ann")));
        }

        // Or following them would make pal similar.
        await Cast.EditAsync("followed", new { listVisibility = "owner" });
        await Cast.EditAsync("requested", new { @private = true });
        var other = (await StartNodeAsync([])).Api.As("ann");
        var uncached = (await StartNodeAsync(["Social:Cache:Enabled=false"])).Api.As("ann");
        Assert.Equal(people.Select(id => $"{id} {reason}").Order(), (await RowsAsync(other)).Order());

        foreach (var way in Ways)
        {
            Assert.Contains(way, await IdsAsync(As("ann")));
            await LeaveAsync(way);
            Assert.DoesNotContain(way, await IdsAsync(As("ann")));
        }

        await Task.Delay(Freshness.Promise);
        Assert.Equal([$"stays {reason}"], await RowsAsync(other));
        Assert.Equal([$"stays {reason}"], await RowsAsync(uncached));
        Assert.Equal([$"stays {reason}"], await RowsAsync(Admin, "ann"));
    }

    [Fact]
    public async Task People_leave_a_ranking_that_stays_cached_and_their_places_are_filled()
    {
        var people = Cast.Names("pick", 30);
        await Cast.AddAsync(["ann", "pal", .. people]);
        await Cast.FollowAsync("pal", people);
        await Cast.FollowAsync("ann", "pal");
        var node = await ColdNodeAsync();
        var (ann, cast) = (node.Api.As("ann"), new Cast(node.Api));
        await RowsAsync(ann, limit: 2);
        using var meter = new CacheMeter(node);

        await cast.MuteAsync("ann", people[..25]);
        await cast.EditAsync(people[25], new { discoverable = false });
        (await ann.DeleteAsync($"users/me/suggestions/{people[26]}")).Expect(204);

        Assert.Equal(people[27..29], (await ann.GetAsync("users/me/suggestions?limit=2")).Ids);
        Assert.Equal(0, meter.Loads("rankings"));
    }

    [Theory]
    [InlineData("""{"listVisibility": "owner"}""", "pal twin fan")]
    [InlineData("""{"listVisibility": "followers"}""", "twin fan")]
    [InlineData("""{"private": true}""", "twin fan")]
    public async Task Changing_a_hidden_list_changes_nobody_elses_suggestions(string setting, string hidden)
    {
        await AddCircleAsync();
        var secrets = Cast.Names("secret", 2);

        // They hide their counts, or a follow from anyone would rightly make them popular.
        await Task.WhenAll(secrets.Select(id => Cast.AddAsync(id, new { hideCounts = true })));
        var uncached = (await StartNodeAsync(["Social:Cache:Enabled=false"])).Api;
        var owners = hidden.Split(' ');
        await Task.WhenAll(owners.Select(owner => Cast.EditAsync(owner, setting)));
        string[] readers = ["ann", "band", "star", "far1", "twins-pick"];
        var before = await ReadAllAsync();

        await Task.WhenAll(owners.Select(owner => Cast.FollowAsync(owner, secrets)));

        Assert.Equal(before, await ReadAllAsync());

        // The same follows do count, in each of the lists, once it may be seen.
        foreach (var owner in owners)
        {
            await Cast.EditAsync(owner, new { listVisibility = "everyone", @private = false });
            Assert.Subset((await IdsAsync(uncached.As("ann"))).ToHashSet(), secrets.ToHashSet());
            await Cast.EditAsync(owner, setting);
        }

        // An admin who asks for a user adds no rights.
        Task<string[][]> ReadAllAsync() =>
            Task.WhenAll(
                readers.SelectMany(reader =>
                    new[] { RowsAsync(uncached.As(reader)), RowsAsync(uncached.Admin, reader) }
                )
            );
    }

    [Fact]
    public async Task The_followers_of_someone_who_hides_their_lists_are_not_used()
    {
        await AddCircleAsync();
        Assert.Contains("twin similar", await RowsAsync(As("ann")));

        await Cast.EditAsync("band", new { listVisibility = "owner" });

        Assert.DoesNotContain(await RowsAsync(As("ann")), row => row.EndsWith("similar", StringComparison.Ordinal));
    }

    [Fact]
    public async Task A_cached_ranking_ends_with_the_right_to_see_a_list_in_it()
    {
        await AddCircleAsync();
        await Cast.EditAsync("pal", new { listVisibility = "followers" });
        Assert.Contains("pals-pick followedByFollowing", await RowsAsync(As("ann")));

        (await As("pal").DeleteAsync("users/me/followers/ann")).Expect(204);
        Assert.Contains("pals-pick popular", await RowsAsync(As("ann")));
        Assert.Contains("twins-pick similar", await RowsAsync(As("ann")));

        await Cast.BlockAsync("twin", "ann");
        Assert.Contains("twins-pick popular", await RowsAsync(As("ann")));
    }

    [Fact]
    public async Task A_suspended_user_is_offered_nobody()
    {
        await AddCircleAsync();

        await Cast.SuspendAsync("ann");

        Assert.Empty(await RowsAsync(As("ann")));
    }

    private Task LeaveAsync(string way) =>
        way switch
        {
            "followed" or "requested" => Cast.FollowAsync("ann", way),
            "blocked" => Cast.BlockAsync("ann", way),
            "blocker" => Cast.BlockAsync(way, "ann"),
            "muted" => Cast.MuteAsync("ann", way),
            "dismissed" => DismissAsync("ann", way),
            "suspended" => Cast.SuspendAsync(way),
            "undiscoverable" => Cast.EditAsync(way, new { discoverable = false }),
            "deleted" => Cast.DeleteAsync(way),
            _ => throw new ArgumentOutOfRangeException(nameof(way)),
        };
}
