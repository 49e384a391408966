using System.Text.RegularExpressions;
using System.Threading.Channels;

namespace Social.Browser.Tests.Hosts;

public sealed class ButtonTests : HostTest
{
    private ILocator Buttons => Page.Locator("social-follow-button button");

    private ILocator Counts => Page.Locator("social-count");

    protected override string[] Settings => [.. base.Settings, "Social:Limits:Following=1"];

    [Fact]
    public async Task Fifty_buttons_and_counts_down_a_long_page_make_one_request_when_the_first_is_seen()
    {
        await RunAsync("generate", "--users", "60", "--follows", "200");
        var calls = 0;
        await Page.ExposeFunctionAsync("getToken", () =>
        {
            Interlocked.Increment(ref calls);
            return TestTokens.For("60");
        });
        await Page.GotoAsync(Site);
        await DefineAsync();
        await Page.EvaluateAsync("Object.assign(app.style, { display: 'grid', gap: '60px', marginTop: '3000px' })");
        await ShowAsync(
            """
            ...Array.from({ length: 50 }, (_, index) => ['social-follow-button', 'social-count']
              .map((tag) => ({ tag, user: String(index + 1), token: getToken }))).flat()
            """
        );
        await Page.WaitForTimeoutAsync(300);
        Assert.Equal((0, 0), (ApiRequests.Length, calls));

        await Page.EvaluateAsync("scrollTo(0, 3000)");

        await Expect(Buttons).ToHaveCountAsync(50);
        await Expect(Counts.First).ToHaveTextAsync($"{(await Api.CountsAsync("1")).Followers} followers");
        Assert.Equal((1, 1), (ApiRequests.Length, calls));
    }

    [Fact]
    public async Task A_press_shows_at_once_and_is_undone_with_a_message_if_refused()
    {
        await Cast.AddAsync("ann", "bob");
        await Cast.AddAsync("shy", new { @private = true, hideCounts = true });
        await VisitAsync(
            $$"""
            ...['bob', 'shy', 'ann', 'nobody', 'bob,shy'].flatMap((user) => ['social-follow-button', 'social-count']
              .map((tag) => ({ tag, user, bare: true, token: {{TokenOf("ann")}} })))
            """
        );
        await Buttons.Nth(1).ClickAsync();
        await Expect(Buttons).ToHaveTextAsync(["Follow", "Requested"]);
        await Eventually.TrueAsync(async () => await HeardAsync("social-change") is [_]);
        var held = new TaskCompletionSource<IRoute>();
        await Page.RouteAsync(new Regex("relationships"), held.SetResult);

        await Buttons.First.ClickAsync();
        await Expect(Buttons.First).ToHaveTextAsync("Following");
        await Expect(Counts).ToHaveTextAsync(["1", "", "0", "", ""]);
        await (await held.Task).ContinueAsync();

        await ExpectTextAsync("you follow as many accounts as this site allows");
        await Expect(Buttons).ToHaveTextAsync(["Follow", "Requested"]);
        await Expect(Counts.First).ToHaveTextAsync("0");
        await Expect(Buttons.First).ToBeFocusedAsync();
        Assert.Single(await HeardAsync("social-change"));
    }

    [Fact]
    public async Task Presses_that_overlap_each_show_at_once_and_leave_the_count_right()
    {
        await Cast.AddAsync("ann", "bob", "cat");
        var held = Channel.CreateUnbounded<IRoute>();
        await Page.RouteAsync(new Regex("relationships"), route => held.Writer.TryWrite(route));
        await VisitAsync(
            $$"""
            ...[
              { tag: 'social-follow-button', user: 'bob' },
              { tag: 'social-follow-button', user: 'cat' },
              { tag: 'social-count', user: 'me', list: 'following' },
            ].map((item) => ({ ...item, token: {{TokenOf("ann")}} }))
            """
        );
        await Button("Follow @bob").ClickAsync();
        await Button("Follow @cat").ClickAsync();

        // The count is asked for again after the first answer, and the second never comes.
        await Page.RunAndWaitForRequestFinishedAsync(
            async () => await (await NextAsync()).ContinueAsync(),
            new() { Predicate = request => request.Url.Contains("ids=") }
        );
        await (await NextAsync()).AbortAsync();
        await ExpectTextAsync("The server cannot be reached");
        await Expect(Counts).ToHaveTextAsync("1 following");

        // All three presses come before the first is answered.
        foreach (var label in new[] { "Following @bob", "Follow @bob", "Following @bob" })
        {
            await Button(label).ClickAsync();
        }

        for (var press = 0; press < 3; press++)
        {
            var route = await NextAsync();
            await Expect(Buttons).ToHaveTextAsync(["Follow", "Follow"]);
            await route.ContinueAsync();
        }

        await Eventually.TrueAsync(async () => (await HeardAsync("social-change")).Length == 4);
        await Expect(Counts).ToHaveTextAsync("0 following");

        ValueTask<IRoute> NextAsync() => held.Reader.ReadAsync(TestContext.Current.CancellationToken);
    }

    [Fact]
    public async Task An_import_reaches_the_buttons_of_those_who_were_asked()
    {
        await Cast.AddAsync("ann");
        await Cast.AddAsync("7", new { handle = "Shy", @private = true });
        await VisitAsync(
            $$"""
            ...[{ tag: 'social-follow-button', user: '7' }, { tag: 'social-followers', user: 'ann', list: 'following' }]
              .map((item) => ({ ...item, token: {{TokenOf("ann")}} }))
            """
        );

        await ImportAsync("@shy\n");

        await Expect(Buttons).ToHaveTextAsync("Requested");
    }

    [Fact]
    public async Task An_anonymous_press_asks_the_host_and_a_double_click_follows_once()
    {
        await Cast.AddAsync("ann", "bob");
        await VisitAsync("{ tag: 'social-follow-button', user: 'bob' }");

        await Buttons.ClickAsync();
        await ExpectTextAsync("Sign in to follow people.");
        Assert.Equal(["""{"reason":"anonymous"}"""], await HeardAsync("social-sign-in"));
        await ShowAsync($"{{ tag: 'social-follow-button', user: 'bob', token: {TokenOf("ann")} }}");
        await Buttons.DblClickAsync();

        await Eventually.TrueAsync(async () => await HeardAsync("social-change") is [_]);
        await Expect(Buttons).ToHaveTextAsync("Following");
        Assert.Single(ApiRequests, path => path.Contains("relationships"));
    }
}
