using Microsoft.Extensions.DependencyInjection;
using Social.Api.Tests.Laziness;
using Social.Infrastructure.Caching;
using Social.Infrastructure.Suggestions;

namespace Social.Api.Tests.Suggestions;

public sealed class RankingTests : SuggestionTest
{
    [Fact]
    public async Task Followers_come_first_then_the_blend_then_the_most_followed()
    {
        await AddCircleAsync();

        Assert.Equal(
            ["fan followsYou", "twins-pick similar", "twin similar", "pals-pick followedByFollowing", "star popular"],
            await RowsAsync(As("ann"))
        );
    }

    [Fact]
    public async Task Followers_fill_a_third_of_a_page_at_most_even_when_they_are_popular()
    {
        await Cast.AddAsync("ann", "pal");
        var fans = await Cast.AddFollowersAsync("ann", "fan", 5);
        var others = Cast.Names("other", 7);
        await Cast.AddAsync(others);
        await Cast.FollowAsync("pal", [.. fans, .. others]);
        await Cast.FollowAsync("ann", "pal");

        foreach (var (limit, followers) in new[] { (2, 0), (3, 1), (10, 3), (12, 4) })
        {
            var rows = await RowsAsync(As("ann"), limit: limit);

            Assert.Equal(Math.Min(limit, followers + others.Length), rows.Length);
            Assert.Equal(
                fans.Reverse().Take(followers).Select(fan => $"{fan} followsYou"),
                rows.Where(row => row.StartsWith("fan", StringComparison.Ordinal))
            );
        }

        Assert.Equal(10, (await As("ann").GetAsync("users/me/suggestions")).Items.Length);
    }

    [Fact]
    public async Task An_old_follower_is_reached_when_hundreds_of_newer_ones_may_not_be_shown()
    {
        await Cast.AddAsync("ann", "old");
        await Cast.FollowAsync("old", "ann");
        var follows = string.Join('\n', Cast.Names("fan", 300).Select(fan => $"{fan},ann"));
        (await Admin.SendAsync(HttpMethod.Post, "imports/follows", new StringContent(follows))).Expect(200);
        await Database.ExecuteAsync("UPDATE users SET discoverable = false WHERE id LIKE 'fan%'");

        Assert.Equal(["old followsYou"], await RowsAsync((await ColdNodeAsync()).Api.As("ann")));
    }

    [Fact]
    public async Task A_large_site_does_not_read_the_most_followed_after_each_change_even_if_few_show_their_counts()
    {
        await Cast.AddAsync("new", "shown");
        var follows = string.Join('\n', Enumerable.Range(0, 5100).Select(star => $"fan,star{star}"));
        (await Admin.SendAsync(HttpMethod.Post, "imports/follows", new StringContent(follows))).Expect(200);
        await Cast.AddFollowersAsync("shown", "reader", 2);
        await Database.ExecuteAsync("UPDATE users SET hide_counts = true WHERE id LIKE 'star%'");
        var node = await ColdNodeAsync();
        await RowsAsync(node.Api.As("new"));
        using var meter = new CacheMeter(node);

        await new Cast(node.Api).EditAsync("shown", new { displayName = "Shown" });

        Assert.Equal(["shown popular"], await RowsAsync(node.Api.As("new")));
        Assert.Equal(0, meter.Loads("popular"));
    }

    [Fact]
    public async Task Someone_who_follows_nobody_gets_the_most_followed_who_show_their_counts()
    {
        await Cast.AddAsync("new", "second", "first", "third", "shy");
        var fans = await Cast.AddFollowersAsync("shy", "fan", 4);
        await Task.WhenAll(fans[..3].Select(fan => Cast.FollowAsync(fan, "first")));
        await Task.WhenAll(fans[..2].Select(fan => Cast.FollowAsync(fan, "second")));
        await Cast.FollowAsync(fans[0], "third");
        Assert.Equal(["shy", "first", "second", "third"], await IdsAsync(As("new")));

        await Cast.EditAsync("shy", new { hideCounts = true });

        Assert.Equal(["first popular", "second popular", "third popular"], await RowsAsync(As("new")));
    }

    [Fact]
    public async Task Hiding_ones_counts_holds_at_once_while_a_full_list_of_the_most_followed_is_cached()
    {
        Assert.Equal(0, (await RunAsync("generate", "--users", "3000", "--follows", "30000")).ExitCode);
        await Cast.AddAsync("new");
        var node = await ColdNodeAsync();
        var before = await IdsAsync(node.Api.As("new"));
        using var meter = new CacheMeter(node);

        await new Cast(node.Api).EditAsync(before[0], new { hideCounts = true });

        Assert.Equal(before[1..], (await IdsAsync(node.Api.As("new")))[..^1]);
        Assert.Equal(0, meter.Loads("popular"));
        Assert.Equal(
            await Database.QueryAsync<string>(
                """
                SELECT id FROM users JOIN follows ON to_key = key WHERE NOT hide_counts
                GROUP BY key ORDER BY count(*) DESC, key LIMIT 99
                """
            ),
            before[1..]
        );
    }

    [Fact]
    public async Task The_work_is_bounded_for_any_account_and_is_not_done_twice()
    {
        // User 1 is followed by all, which is more edges than a viewer's cached ties hold. It is the worst case,
        // since every one of the most followed is looked up, only to be a follower.
        Assert.Equal(0, (await RunAsync("generate", "--users", "4200", "--follows", "30000")).ExitCode);
        var node = await ColdNodeAsync();
        foreach (var (user, mostWhenCold, mostWhenWarm) in new[] { ("2", 10, 0), ("1", 20, 5) })
        {
            var cold = await node.Statements.DuringAsync(() => RowsAsync(node.Api.As(user), limit: 10));
            var warm = await node.Statements.DuringAsync(() => RowsAsync(node.Api.As(user), limit: 10));

            Assert.Equal(4, cold.Count(statement => statement.Sql.Contains("is_of_following")));
            Assert.InRange(cold.Length, 5, mostWhenCold);
            Assert.InRange(cold.Max(statement => statement.Keys.Length), 1, 1000);
            Assert.InRange(warm.Length, 0, mostWhenWarm);
            Assert.DoesNotContain(warm, statement => statement.Sql.Contains("is_of_following"));
        }
    }

    [Fact]
    public async Task Callers_who_ask_together_share_one_ranking()
    {
        await AddCircleAsync();
        var node = await ColdNodeAsync();
        using var meter = new CacheMeter(node);

        await Task.WhenAll(Enumerable.Range(0, 8).Select(_ => RowsAsync(node.Api.As("ann"))));

        Assert.Equal((1, 1), (meter.Loads("rankings"), meter.Loads("popular")));
    }

    [Fact]
    public async Task The_users_own_follow_ranks_anew_at_once_and_another_persons_within_a_minute()
    {
        await AddCircleAsync();
        var clock = new SkippingClock();
        var node = await StartNodeAsync([], services => services.AddSingleton<TimeProvider>(clock));
        var (ann, cast) = (node.Api.As("ann"), new Cast(node.Api));
        await RowsAsync(ann);

        await cast.FollowAsync("ann", "far1");
        await Eventually.TrueAsync(() => Task.FromResult(node.Services.GetRequiredService<Caches>().AreUsable));
        Assert.Contains("star followedByFollowing", await RowsAsync(ann));

        await cast.FollowAsync("pal", "far2");
        clock.Skip(Rankings.Life);
        await Eventually.TrueAsync(() => Task.FromResult(node.Services.GetRequiredService<Caches>().AreUsable));
        Assert.Contains("far2 followedByFollowing", await RowsAsync(ann));
    }

    [Fact]
    public async Task Sections_and_flags_are_the_callers_and_bad_parameters_are_named()
    {
        await AddCircleAsync();
        await Cast.EditAsync("fan", new { @private = true, about = new { bio = "Mine." } });
        const string Path = "users/ann/suggestions?limit=3&include=about,counts";

        var own = await As("ann").GetAsync(Path);
        var admins = await Admin.GetAsync(Path);

        Assert.Equal(
            ("true", "\"hidden\"", "1"),
            (own["items.0.viewer.followedBy"], own["items.0.omitted.about"], own["items.0.profile.counts.following"])
        );
        Assert.Equal(own.Ids, admins.Ids);
        Assert.Equal((null, "\"Mine.\""), (admins["items.0.viewer"], admins["items.0.profile.about.bio"]));
        foreach (var (query, cause) in new[] { ("limit=0", "limit"), ("limit=101", "100"), ("include=shoes", "shoes") })
        {
            Assert.Contains(cause, (await As("ann").GetAsync($"users/me/suggestions?{query}")).Expect(400).Detail);
        }
    }

    private sealed class SkippingClock : TimeProvider
    {
        private long skipped;

        public void Skip(TimeSpan time) => Interlocked.Add(ref skipped, (long)(time.TotalSeconds * TimestampFrequency));

        public override long GetTimestamp() => base.GetTimestamp() + Interlocked.Read(ref skipped);
    }
}
