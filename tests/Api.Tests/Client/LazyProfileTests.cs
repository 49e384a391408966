using System.Text.Json;
using System.Text.Json.Nodes;
using Social.Client;

namespace Social.Api.Tests.Client;

public sealed class LazyProfileTests(ClientServer server) : ClientTest(server)
{
    // It gathers for longer, so that a busy machine cannot come between two sections.
    private SocialClient Patient => Connect(options => options.TimeProvider = new ScaledClock(40));

    [Fact]
    public async Task Sections_awaited_together_share_a_request_also_across_a_list()
    {
        var user = await Patient.GetUserAsync("42");
        var fans = await Patient.Followers("42").Take(150).ToListAsync();
        Wire.Drain();

        await Task.WhenAll(user.Profile.About, user.Profile.Counts, user.Profile.About);
        Assert.Equal("Mostly underwater.", (await user.Profile.About)!.Bio);
        Assert.Equal(new Counts { Followers = 300, Following = 250 }, await user.Profile.Counts);
        Assert.Equal(["GET users?include=about,counts&ids=42"], Wire.Drain());

        var counts = await Task.WhenAll(fans.Select(async fan => (await fan.Profile.Counts)!.Followers));
        Assert.Equal(Enumerable.Repeat(0L, 50).Concat(Enumerable.Repeat(1L, 100)), counts);
        Assert.Equal(2, Wire.Count);
    }

    [Fact]
    public async Task A_section_is_loaded_only_for_those_asked_and_an_unknown_one_fails_no_other()
    {
        var fans = await Patient.Followers("42").Take(3).ToListAsync();
        var (first, second, third) = (fans[0].Profile, fans[1].Profile, fans[2].Profile);
        Wire.Drain();

        await Task.WhenAll(first.Counts, second.Counts, third.Counts, first.Insights);
        Assert.Equal(
            ["GET users?include=counts&ids=f299,f298", "GET users?include=counts,insights&ids=f300"],
            Wire.Drain().Order(StringComparer.Ordinal)
        );

        var unknown = first.GetAsync<JsonObject>("aura");
        Assert.All(await Task.WhenAll(first.About, second.About), Assert.NotNull);
        Assert.Contains("aura", (await RefusedAsync(ErrorCodes.InvalidParameter, unknown)).Message);
    }

    [Fact]
    public async Task A_part_of_a_section_cannot_be_included_since_it_would_pass_for_the_whole()
    {
        string[] part = ["about", "counts.followers"];

        Assert.Throws<ArgumentException>(() => Social.Followers("42").Include(part));
        Assert.Throws<ArgumentException>(() => Social.SearchUsers("f", part));
        Assert.Throws<ArgumentException>(() => Social.Events("42", new() { Include = part }));
        await Assert.ThrowsAsync<ArgumentException>(() => Social.GetUserAsync("42", part));
        await Assert.ThrowsAsync<ArgumentException>(() => Social.GetUsersAsync(["42"], part));
        Assert.Empty(Wire.Drain());
    }

    [Fact]
    public async Task Included_sections_and_serializing_send_nothing_more()
    {
        var fan = await Social.Followers("42").Include("counts").Include("links").Take(1).SingleAsync();

        Assert.Equal(1, (await fan.Profile.Counts)!.Following);
        Assert.Empty((await fan.Profile.Links)!);
        Assert.Contains("\"Id\":\"f300\"", JsonSerializer.Serialize(fan));
        Assert.Equal(1, Wire.Count);
    }

    [Fact]
    public async Task Computed_sections_are_read_and_a_hidden_one_is_null_and_kept()
    {
        var fan = await Patient.As("f001").GetUserAsync("f002");
        Wire.Drain();

        await Task.WhenAll(fan.Profile.KnownFollowers, fan.Profile.Insights, fan.Profile.Settings);
        var known = (await fan.Profile.KnownFollowers)!;
        var insights = (await fan.Profile.Insights)!;
        Assert.Equal((1, "42"), (known.Count, known.Items.Single().Id));
        Assert.Equal((1, 30), (insights.Mutuals, insights.NewFollowers.Count));
        Assert.Null(await fan.Profile.Settings);
        Assert.Equal(1, Wire.Count);
        Assert.Equal("Mostly underwater.", (await known.Items[0].Profile.About)!.Bio);
    }

    [Fact]
    public async Task A_failure_is_not_kept()
    {
        await AddAsync("fleeting");
        var user = await Connect(options => options.MaxRetries = 0).GetUserAsync("fleeting");

        Wire.NextFails();
        await Assert.ThrowsAsync<HttpRequestException>(() => user.Profile.About);
        Assert.NotNull(await user.Profile.About);

        const string Omitted =
            """{"items": [{"id": "fleeting", "omitted": {"karma": "unavailable"}}], "missing": []}""";
        Wire.Next(Wire.Answer(200, Omitted));
        await RefusedAsync(ErrorCodes.Unavailable, user.Profile.GetAsync<JsonObject>("karma"));
        Assert.Equal("fleeting", (string?)(await user.Profile.GetAsync<JsonObject>("Karma"))!["id"]);

        await Social.DeleteUserAsync("fleeting");
        await RefusedAsync(ErrorCodes.UserNotFound, user.Profile.Counts);
    }

    [Fact]
    public async Task A_cancellation_is_not_kept_and_ends_a_request_only_when_nobody_else_waits()
    {
        var user = await Patient.GetUserAsync("42");
        Wire.Drain();

        using var alone = new CancellationTokenSource();
        var givenUp = Wire.NextHangs();
        var about = user.Profile.GetAsync<About>("about", alone.Token);
        await Eventually.TrueAsync(() => Task.FromResult(Wire.Count == 1));
        await alone.CancelAsync();
        await Assert.ThrowsAnyAsync<OperationCanceledException>(() => about);
        await givenUp;

        using var one = new CancellationTokenSource();
        var leaving = user.Profile.GetAsync<About>("about", one.Token);
        var staying = user.Profile.About;
        one.Cancel();
        await Assert.ThrowsAnyAsync<OperationCanceledException>(() => leaving);
        Assert.Equal("Mostly underwater.", (await staying)!.Bio);
        Assert.Equal(2, Wire.Count);
    }
}
