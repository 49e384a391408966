using System.Text.RegularExpressions;
using System.Threading.Channels;

namespace Social.Browser.Tests.Hosts;

/// <summary>Ann follows nobody, and 25 users have a follower.</summary>
public sealed class SuggestionTests : HostTest
{
    private const string Reads = "users/ann/suggestions?limit=";

    private string[] SuggestionRequests => [.. ApiRequests.Where(path => path.Contains("/suggestions"))];

    private ILocator DismissButtons => Page.Locator("[part~=dismiss-button]");

    public override async ValueTask InitializeAsync()
    {
        await base.InitializeAsync();
        var stars = Cast.Names("star", 25);
        await Cast.AddAsync("ann");
        await Cast.AddAsync("fan", new { discoverable = false });
        await Cast.AddAsync(stars);
        await Cast.FollowAsync("fan", stars);
    }

    [Fact]
    public async Task Their_code_loads_at_first_use_and_bare_rows_cost_two_requests()
    {
        await VisitAsync($"{{ tag: 'social-followers', user: 'fan', list: 'following', token: {TokenOf("ann")} }}");
        await Rows.First.WaitForAsync();
        Assert.DoesNotContain(Requests, url => url.Contains("suggestion"));
        Requests.Clear();

        await ShowAsync(
            "{ user: 'me', list: 'suggestions', bare: true, q: 'x', sort: 'handle', 'profile-url': '/u/{handle}' }"
        );

        var ids = await SuggestedAsync();
        await ExpectRowsAsync(ids);
        await Expect(Rows.Locator("[part=reason]")).ToHaveTextAsync(ids.Select(_ => "Popular here"));
        await Expect(Rows.First.GetByRole(AriaRole.Link)).ToHaveAttributeAsync("href", $"/u/{ids[0]}");
        Assert.Equal(["users?ids=ann", Reads + 10], ApiRequests);
        Assert.EndsWith("/suggestion-panel.js", Assert.Single(Requests, url => url.Contains("/page/")));
    }

    [Fact]
    public async Task Each_reason_has_its_words_and_one_of_a_later_server_has_none()
    {
        string[] reasons = ["followsYou", "followedByFollowing", "similar", "popular", "later"];
        await Cast.AddAsync("admirer", new { displayName = "<b>Bold</b>" });
        await Cast.FollowAsync("admirer", "ann");
        var answer = await As("ann").GetAsync("users/ann/suggestions?limit=5");
        foreach (var (item, reason) in answer.Items.OrderBy(item => (string?)item["id"]).Zip(reasons))
        {
            item["reason"] = reason;
        }

        await Page.RouteAsync(new Regex(@"/suggestions\?"), route =>
            route.FulfillAsync(new() { Body = answer.Json.ToJsonString() })
        );
        await VisitAsync(ListFor("ann"));

        await Button("Dismiss <b>Bold</b> (@admirer)").WaitForAsync();
        await Expect(Rows).ToHaveCountAsync(5);
        await Expect(Row("admirer").GetByText("Follows you")).ToHaveCountAsync(1);
        Assert.Equal(
            ["Based on your connections", "Followed by people you follow", "Follows you", "Popular here"],
            (await Rows.Locator(".reason").AllTextContentsAsync()).Order()
        );
    }

    [Fact]
    public async Task A_dismissal_shows_at_once_in_every_list_and_is_undone_if_it_is_refused()
    {
        var held = await HoldDismissalsAsync();
        var ids = await SuggestedAsync();
        await VisitAsync($"{ListFor("ann")}, {ListFor("ann")}");
        await List.Last.ScrollIntoViewIfNeededAsync();
        await Expect(Rows).ToHaveCountAsync(20);

        await DismissButton(ids[1]).Last.PressAsync("Enter");
        await Expect(Row(ids[1])).ToHaveCountAsync(0);
        await Expect(DismissButton(ids[2]).Last).ToBeFocusedAsync();
        await (await held.ReadAsync()).FulfillAsync(new() { Status = 503 });

        await ExpectTextAsync($"@{ids[1]} was not dismissed. The server is unavailable.");
        await ExpectRowsAsync([.. ids, .. ids]);

        await DismissButton(ids[1]).Last.ClickAsync();
        await (await held.ReadAsync()).ContinueAsync();
        await ExpectTextAsync($"Dismissed @{ids[1]}.");
        await Expect(Rows).ToHaveCountAsync(18);
        Assert.DoesNotContain(ids[1], await SuggestedAsync());
        Assert.Equal(4, SuggestionRequests.Length);
    }

    [Fact]
    public async Task A_double_click_or_a_held_key_dismisses_one_and_so_does_a_click_on_a_deleted_user()
    {
        var ids = await SuggestedAsync();
        await VisitAsync(ListFor("ann"));

        await DismissButton(ids[0]).DblClickAsync();
        await Expect(DismissButton(ids[1])).ToBeFocusedAsync();
        await Page.Keyboard.DownAsync("Enter");
        await Page.Keyboard.DownAsync("Enter");
        await Page.Keyboard.UpAsync("Enter");
        await Cast.DeleteAsync(ids[9]);
        await DismissButton(ids[9]).ClickAsync();

        await ExpectTextAsync($"Dismissed @{ids[9]}.");
        await ExpectRowsAsync(ids[2..9]);
        await Expect(DismissButton(ids[8])).ToBeFocusedAsync();
        Assert.Equal(4, SuggestionRequests.Length);
    }

    [Fact]
    public async Task Dismissing_every_row_brings_the_next_until_there_are_none()
    {
        await VisitAsync(ListFor("ann"));

        foreach (var count in new[] { 10, 10, 5 })
        {
            await Expect(Rows).ToHaveCountAsync(count);
            await DismissButtons.First.FocusAsync();
            for (var row = 0; row < count; row++)
            {
                await Page.Keyboard.PressAsync("Enter");
            }

            await Expect(count == 10 ? Rows.First.Locator(".person") : List.Locator(".foot")).ToBeFocusedAsync();
        }

        await AuditAsync(Page.GetByText("No suggestions right now"));
        Assert.Equal(Enumerable.Repeat(Reads + 10, 4), SuggestionRequests.Where(path => path.Contains('?')));
        Assert.Equal(25 + 4, SuggestionRequests.Length);
    }

    [Fact]
    public async Task The_followed_keep_their_rows_and_more_are_added_below()
    {
        var ids = await SuggestedAsync();
        await VisitAsync(
            $"{{ tag: 'social-count', user: 'me', list: 'following', token: {TokenOf("ann")} }}, {ListFor("ann")}"
        );

        await Button($"Follow @{ids[0]}").ClickAsync();
        await Button("Show more").ClickAsync();

        await Expect(RowAt(11).Locator(".person")).ToBeFocusedAsync();
        await Expect(Rows).ToHaveCountAsync(20);
        Assert.Equal(ids.Select(id => $"@{id}"), (await Rows.Locator(".handle bdi").AllTextContentsAsync()).Take(10));
        await Expect(Button($"Following @{ids[0]}")).ToBeVisibleAsync();
        await ExpectTextAsync("1 following");

        await Button("Show more").ClickAsync();
        await Expect(RowAt(21)).ToHaveAttributeAsync("aria-setsize", "25");
        await Expect(Button("Show more")).ToHaveCountAsync(0);
        Assert.Equal([Reads + 10, Reads + 19, Reads + 29], SuggestionRequests);
    }

    [Fact]
    public async Task A_mute_and_a_block_from_the_pop_up_take_the_row_away()
    {
        var ids = await SuggestedAsync();
        await VisitAsync(ListFor("ann"));

        await Row(ids[0]).Locator(".person").ClickAsync();
        await ChooseAsync("Mute");
        await ExpectTextAsync($"Muted @{ids[0]}.");
        await Page.Keyboard.PressAsync("Escape");
        await Row(ids[1]).Locator(".person").ClickAsync();
        await ChooseAsync("Block");
        await Button("Block").ClickAsync();
        await ExpectTextAsync("You block this account");
        await Page.Keyboard.PressAsync("Escape");

        await ExpectRowsAsync(ids[2..]);
        await Expect(Row(ids[2]).Locator(".person")).ToBeFocusedAsync();
        Assert.Equal([Reads + 10], SuggestionRequests);
    }

    [Fact]
    public async Task Others_are_told_no_without_a_request_and_an_admin_can_only_dismiss()
    {
        var ids = await SuggestedAsync();
        await VisitAsync("{ tag: 'social-followers', user: 'ann', list: 'suggestions' }");
        await ExpectTextAsync("Sign in to go on");
        await ShowAsync($"{{ token: {TokenOf("fan")} }}");
        await ExpectTextAsync("This list is hidden");
        await Expect(Button("Who to follow")).ToHaveCountAsync(0);
        Assert.Empty(SuggestionRequests);

        await ShowAsync($"{{ token: '{TestTokens.Admin}' }}");
        await ExpectTextAsync("As @ann sees them");
        await DismissButton(ids[0]).ClickAsync();

        await ExpectTextAsync($"Dismissed @{ids[0]}.");
        await Expect(Rows.Locator(".follow")).ToHaveCountAsync(0);
        Assert.DoesNotContain(ids[0], await SuggestedAsync());
    }

    [Fact]
    public async Task Code_or_rows_that_did_not_come_are_asked_for_again_when_the_reader_says_so()
    {
        var code = new Regex("suggestion-panel");
        var rows = new Regex(@"/suggestions\?");
        await Page.RouteAsync(code, route => route.AbortAsync());
        await Page.RouteAsync(rows, route => route.AbortAsync());
        await VisitAsync(ListFor("ann"));

        await ExpectTextAsync("This could not be loaded");
        await Page.UnrouteAsync(code);
        await Button("Try again").ClickAsync();
        await ExpectTextAsync("The server cannot be reached");
        await Page.UnrouteAsync(rows);
        await Button("Try again").ClickAsync();

        await Expect(Rows).ToHaveCountAsync(10);
        Assert.Equal([Reads + 10, Reads + 10], SuggestionRequests);
    }

    [Theory]
    [InlineData("de", "ltr")]
    [InlineData("ar", "rtl")]
    public async Task They_fit_a_narrow_column_mirror_and_take_the_hosts_styles(string lang, string dir)
    {
        await Cast.AddAsync("admirer", new { @private = true, displayName = new string('W', 80) });
        await Cast.FollowAsync("admirer", "ann");
        await Page.GotoAsync(Site);
        await Page.EvaluateAsync(
            $$"""
            () => {
              Object.assign(document.documentElement, { lang: '{{lang}}', dir: '{{dir}}' });
              document.adoptedStyleSheets = [new CSSStyleSheet()];
              document.adoptedStyleSheets[0].replaceSync('#app { width: 280px } ::part(reason) { color: navy }');
            }
            """
        );
        await DefineAsync();
        await ShowAsync($"{{ tag: 'social-followers', user: 'me', list: 'suggestions', token: {TokenOf("ann")} }}");

        await AuditAsync(Row("admirer"));
        var reason = Row("admirer").Locator(".reason");
        await Expect(reason).ToHaveTextAsync(lang == "de" ? "Folgt dir" : "Follows you");
        await Expect(reason).ToHaveCSSAsync("color", "rgb(0, 0, 128)");
        var dismiss = await Row("admirer").Locator(".dismiss").BoundingBoxAsync();
        Assert.Equal(dir == "rtl", (await reason.BoundingBoxAsync())!.X > dismiss!.X);
    }

    private static string ListFor(string reader) =>
        $"{{ tag: 'social-followers', user: 'ann', list: 'suggestions', bare: true, token: {TokenOf(reader)} }}";

    private ILocator DismissButton(string id) => Button($"Dismiss {id} (@{id})");

    private async Task<string[]> SuggestedAsync() => (await As("ann").GetAsync("users/ann/suggestions")).Ids;

    private async Task<ChannelReader<IRoute>> HoldDismissalsAsync()
    {
        var held = Channel.CreateUnbounded<IRoute>();
        await Page.RouteAsync(new Regex("/users/ann/suggestions/"), route => held.Writer.TryWrite(route));
        return held.Reader;
    }
}
