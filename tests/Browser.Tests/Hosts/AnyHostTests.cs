using System.Text.RegularExpressions;

namespace Social.Browser.Tests.Hosts;

/// <summary>What must hold in any site. Each kind of host runs all of these.</summary>
public abstract class AnyHostTests : HostTest
{
    private static readonly TimeSpan ShortLife = TimeSpan.FromSeconds(4);

    [Fact]
    public async Task A_token_given_before_the_script_has_run_signs_in_and_stays_nowhere()
    {
        await Cast.AddAsync("ann");
        var token = TestTokens.For("ann");
        await Page.GotoAsync(Site);

        await ShowAsync(
            $$"""
            { tag: 'social-followers', user: 'me', token: '{{token}}' },
            { tag: 'social-count', user: 'me', token: () => '{{token}}', strings: { 'count.followers': 'No fans' } }
            """
        );
        await DefineAsync();

        await Button("Edit profile").WaitForAsync();
        await Expect(Page.Locator("social-count")).ToHaveTextAsync("No fans");
        Assert.DoesNotContain(token, await Page.ContentAsync() + string.Concat(Requests));
    }

    [Fact]
    public async Task Back_forward_and_reload_keep_the_place_the_filter_and_the_pop_up()
    {
        const string list = "{ tag: 'social-followers', user: '1', history: true }";
        await RunAsync("generate", "--users", "1601", "--follows", "1600");
        await VisitAsync(list);
        await Page.GetByLabel("Sort").SelectOptionAsync("oldest");
        await ScrollToAsync(1400);
        var top = await TopOfAsync(1400);
        var id = await RowAt(1400).GetAttributeAsync("data-id");

        await RowAt(1400).Locator(".person").ClickAsync();
        await PopUp.WaitForAsync();
        await Expect(Page).ToHaveURLAsync($"{Site}/?sort=oldest&profile={id}");
        await Page.GoBackAsync();
        await Expect(PopUp).ToHaveCountAsync(0);
        await Expect(Page.GetByLabel("Sort")).ToHaveValueAsync("oldest");
        await ExpectPlaceAsync(1400, top);

        await Page.GoForwardAsync();
        await PopUp.Locator(".figure").Last.ClickAsync();
        await Expect(Page).ToHaveURLAsync($"{Site}/?user={id}&list=following");
        await Expect(Page.Locator(".head .person")).ToBeFocusedAsync();
        Requests.Clear();
        await Page.GoBackAsync();
        await PopUp.WaitForAsync();
        await ExpectPlaceAsync(1400, top);
        Assert.DoesNotContain(ApiRequests, path => path.Contains("/followers"));

        await Page.ReloadAsync();
        await DefineAsync();
        await ShowAsync(list);
        await PopUp.WaitForAsync();
        await ExpectPlaceAsync(1400, top);
        await Page.Keyboard.PressAsync("Escape");
        await Expect(Page).ToHaveURLAsync($"{Site}/?sort=oldest");
    }

    [Fact]
    public async Task A_function_renews_the_token_and_neither_the_place_nor_an_event_is_lost()
    {
        await RunAsync("generate", "--users", "301", "--follows", "300");
        var calls = 0;
        var mayAnswer = new TaskCompletionSource();
        await Page.ExposeFunctionAsync("getToken", async () =>
        {
            if (Interlocked.Increment(ref calls) > 1)
            {
                await mayAnswer.Task;
            }

            return TestTokens.Sign(new { sub = "1", exp = TestTokens.In(ShortLife) });
        });
        await Page.RunAndWaitForResponseAsync(
            () => VisitAsync("{ tag: 'social-followers', user: '1', token: getToken }"),
            response => response.Url.EndsWith("/events/stream", StringComparison.Ordinal)
        );

        // The stream has ended with its token, and waits for the next.
        await Eventually.TrueAsync(() => Task.FromResult(calls == 2));
        await Cast.AddFollowersAsync("1", "late", 2);
        await ScrollToAsync(40);
        var top = await TopOfAsync(40);
        Assert.Equal(2, calls);
        mayAnswer.SetResult();

        await Button("2 new followers").WaitForAsync();
        await ExpectTextAsync("302 followers");
        await ExpectPlaceAsync(40, top);
        await ScrollToAsync(250);
        Assert.Single(ApiRequests, path => path.Contains("total=true"));
        Assert.Empty(await HeardAsync("social-sign-in"));
    }

    [Fact]
    public async Task An_expired_token_tells_the_host_and_the_next_one_goes_on_in_place()
    {
        await RunAsync("generate", "--users", "301", "--follows", "300");
        var expired = TestTokens.Sign(new { sub = "2", exp = 1 });
        await VisitAsync($"{{ tag: 'social-followers', user: '1', token: {TokenOf("2")} }}");
        await Rows.First.WaitForAsync();

        await ShowAsync($"{{ tag: 'social-followers', user: '1', token: '{expired}' }}");
        await ScrollToAsync(40);
        await ExpectTextAsync("Your sign-in has ended");
        var top = await TopOfAsync(40);
        Assert.Equal(["""{"reason":"expired"}"""], await HeardAsync("social-sign-in"));
        await ShowAsync($"{{ tag: 'social-followers', user: '1', token: {TokenOf("2")} }}");

        await RowAt(55).WaitForAsync();
        await ExpectPlaceAsync(40, top);
        Assert.Single(ApiRequests, path => path.Contains("total=true"));
    }

    [Fact]
    public async Task All_elements_agree_at_once_and_six_lists_share_one_stream()
    {
        await Cast.AddAsync("ann", "bob");
        await Cast.FollowAsync("bob", "ann");
        await Page.SetViewportSizeAsync(800, 3000);

        // A function of its own for each, as JSX makes them.
        await VisitAsync(
            $$"""
            ...[
              { tag: 'social-follow-button', user: '@bob' },
              { tag: 'social-count', user: 'bob' },
              { tag: 'social-count', user: 'me', list: 'following' },
              ...['followers', 'following', 'requests', 'sent', 'blocks', 'mutes']
                .map((list) => ({ tag: 'social-followers', user: 'ann', list })),
            ].map((item) => ({ ...item, token: async () => {{TokenOf("ann")}} }))
            """
        );
        await Expect(Button("Edit profile")).ToHaveCountAsync(6);
        await Button(Page.Locator("social-follow-button"), "Follow back @bob").ClickAsync();

        await Expect(Button("Following @bob")).ToHaveCountAsync(3);
        await Expect(Page.Locator("social-count")).ToHaveTextAsync(["1 follower", "1 following"]);
        await Expect(List.Nth(1).Locator(".count")).ToHaveTextAsync("1 account");
        Assert.Equal(["""{"action":"follow","user":"ann","target":"bob"}"""], await HeardAsync("social-change"));
        Assert.Single(ApiRequests, path => path.EndsWith("/stream", StringComparison.Ordinal));
    }

    [Fact]
    public async Task Nothing_loads_until_it_shows_and_the_host_decides_about_navigation()
    {
        await Cast.AddAsync("ann");
        await Cast.AddFollowersAsync("ann", "fan", 1);
        await Page.GotoAsync(Site);
        await DefineAsync();
        await Page.EvaluateAsync("later.append(app)");
        await ShowAsync("{ tag: 'social-followers', user: 'ann' }, { tag: 'social-count', user: 'ann' }");
        await Page.WaitForTimeoutAsync(300);
        Assert.Empty(ApiRequests);

        await Page.EvaluateAsync("later.show()");
        await ExpectRowsAsync("fan001");
        Requests.Clear();
        await Page.EvaluateAsync("addEventListener('social-navigate', (event) => event.preventDefault())");
        await Button("Following").ClickAsync();
        await Page.GetByLabel("Sort").SelectOptionAsync("oldest");

        await Expect(Page.GetByLabel("Sort")).ToHaveValueAsync("");
        await Expect(Button("Followers")).ToHaveAttributeAsync("aria-current", "true");
        Assert.Contains("\"list\":\"following\"", (await HeardAsync("social-navigate"))[0]);
        Assert.Null(await List.GetAttributeAsync("list"));
        Assert.Empty(ApiRequests);
        await Row("fan001").Locator(".person").ClickAsync();
        await ExpectTextAsync("No bio yet.");
        Assert.Equal($"{Site}/", Page.Url);
    }

    [Fact]
    public async Task A_refused_edit_says_why_at_the_field_and_escape_asks_first()
    {
        await Cast.AddAsync("ann", "bob");
        await VisitAsync($"{{ tag: 'social-followers', user: 'ann', token: {TokenOf("ann")} }}");
        await Button("Edit profile").ClickAsync();
        await Button("Add a link").ClickAsync();
        await Page.GetByLabel("Link address").FillAsync("https://example.org");
        (string Label, string Wrong, string Words)[] mistakes =
        [
            ("Handle", "bob", "This handle is taken."),
            ("Handle", "a b", "Use up to 32 letters"),
            ("Location", new string('x', 201), "Use at most 200 characters."),
            ("Website", "example.org", "Enter an address that starts with"),
            ("Link address", "ftp://example.org", "Enter an address that starts with"),
        ];
        foreach (var (label, wrong, words) in mistakes)
        {
            var field = Page.GetByLabel(label, new() { Exact = true });
            var right = await field.InputValueAsync();
            await field.FillAsync(wrong);
            await Button("Save").ClickAsync();
            await Expect(field).ToHaveAccessibleDescriptionAsync(new Regex($"^{words}"));
            await Expect(field).ToBeFocusedAsync();
            await field.FillAsync(right);
        }

        await Page.Keyboard.PressAsync("Escape");
        await Button("Keep editing").ClickAsync();
        await Expect(Page.GetByLabel("Link address")).ToHaveValueAsync("https://example.org");
        await Page.Keyboard.PressAsync("Escape");
        await Button("Discard").ClickAsync();
        await Expect(Button("Edit profile")).ToBeFocusedAsync();
    }

    [Fact]
    public async Task An_unfollow_a_withdrawn_request_and_a_retry_each_leave_things_right()
    {
        await Cast.AddAsync("ann", new { @private = true });
        var askers = await Cast.AddFollowersAsync("ann", "asker", 2);
        await Cast.FollowAsync("ann", askers);
        await VisitAsync($"{{ tag: 'social-followers', user: 'ann', list: 'following', token: {TokenOf("ann")} }}");
        var count = List.Locator(".count");

        await Button("Following @asker001").ClickAsync();
        await Expect(count).ToHaveTextAsync("1 account");
        await Expect(Button("Follow @asker001")).ToBeFocusedAsync();

        await Page.RouteAsync(new Regex("requests\\?total"), route => route.AbortAsync(), new() { Times = 1 });
        await Button("Requests").ClickAsync();
        await Button("Try again").ClickAsync();
        await Expect(Rows.Locator(":focus")).ToHaveCountAsync(1);

        await Cast.UnfollowAsync("asker002", "ann");
        await Button("Accept @asker002").ClickAsync();
        await ExpectTextAsync("the request was withdrawn");
        await ExpectRowsAsync("asker001");
        await Expect(count).ToHaveTextAsync("1 request");
        await Expect(Button("Accept @asker001")).ToBeFocusedAsync();
    }

    [Fact]
    public async Task A_block_and_a_server_that_is_down_are_each_said_once()
    {
        await Cast.AddAsync("ann", "bob");
        await Cast.BlockAsync("ann", "bob");
        await VisitAsync($"{{ tag: 'social-followers', user: 'ann', list: 'blocks', token: {TokenOf("ann")} }}");

        await Row("bob").Locator(".person").ClickAsync();
        await Expect(PopUp.Locator(".sections"))
            .ToHaveTextAsync("You block this account, so its profile is not shown.");
        await Page.Keyboard.PressAsync("Escape");

        await Page.RouteAsync(new Regex("/api/v1/"), route => route.AbortAsync("connectionrefused"));
        await ShowAsync("{ tag: 'social-followers', user: 'bob', list: 'followers', token: '' }");
        await Expect(Page.Locator(".notice strong")).ToHaveTextAsync(["The server cannot be reached"]);
        await Page.Context.SetOfflineAsync(true);
        await Button("Try again").ClickAsync();
        await Expect(Page.Locator(".notice strong")).ToHaveTextAsync(["You are offline"]);

        await Page.UnrouteAllAsync();
        await Page.Context.SetOfflineAsync(false);
        await ExpectTextAsync("No followers yet");
    }
}
