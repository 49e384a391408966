using System.Text.RegularExpressions;

namespace Social.Browser.Tests.Hosts;

public sealed class CallerTests : HostTest
{
    [Fact]
    public async Task The_controls_follow_a_token_that_gains_or_loses_the_admin_role()
    {
        var admin = AdminTokenOf("ann");
        await Cast.AddAsync("ann", "bob");
        await VisitAsync($"{{ tag: 'social-followers', user: 'bob', token: {TokenOf("ann")} }}");
        await Button("Follow @bob").WaitForAsync();

        await ShowAsync($"{{ tag: 'social-followers', user: 'bob', token: '{admin}' }}");
        await Button("Edit profile").WaitForAsync();
        await ShowAsync($"{{ tag: 'social-followers', user: 'bob', token: {TokenOf("ann")} }}");

        await Button("Follow @bob").WaitForAsync();
        await Expect(Button("Blocked")).ToHaveCountAsync(0);
    }

    [Fact]
    public async Task A_function_that_turns_to_another_user_never_acts_or_shows_for_the_first()
    {
        await Cast.AddAsync("ann", "bob", "cat", "foe");
        await Cast.BlockAsync("ann", "foe");
        var token = TestTokens.For("ann");
        await Page.ExposeFunctionAsync("getToken", () => token);
        await VisitAsync(
            """
            { tag: 'social-follow-button', user: 'cat', token: getToken },
            { tag: 'social-followers', user: 'me', list: 'blocks', token: getToken }
            """
        );
        await ExpectRowsAsync("foe");

        token = TestTokens.For("bob");
        await Page.Clock.SetFixedTimeAsync(DateTime.UtcNow.AddDays(2));
        await Button("Follow @cat").ClickAsync();

        await ExpectTextAsync("Nobody is blocked");
        await Expect(List.Locator(".head .handle")).ToHaveTextAsync("@bob");
        Assert.DoesNotContain(ApiRequests, path => path.Contains("relationships"));
    }

    [Fact]
    public async Task What_was_on_its_way_for_one_user_never_reaches_the_next()
    {
        await Cast.AddAsync("ann", "bob", "cat");
        var import = new TaskCompletionSource<IRoute>();
        await Page.RouteAsync(new Regex("/import"), import.SetResult);
        await VisitAsync($"{{ tag: 'social-followers', user: 'me', list: 'following', token: {TokenOf("ann")} }}");
        await ImportAsync("@cat\nnobody\n");
        await import.Task;

        // The function is slow with a token of the first user, who signs out meanwhile.
        await Page.EvaluateAsync(
            $$"""
            async () => {
              const answers = [new Promise(() => {}), {{TokenOf("bob")}}];
              const token = () => answers.shift();
              app.firstChild.token = token;
              await new Promise((resolve) => setTimeout(resolve));
              app.firstChild.token = token;
            }
            """
        );
        await Expect(List.Locator(".head .handle")).ToHaveTextAsync("@bob");
        await Page.EvaluateAsync(
            """
            () => {
              window.imported = new Promise((resolve) =>
                addEventListener('social-request', ({ detail }) => detail.method === 'POST' && setTimeout(resolve)));
            }
            """
        );
        await (await import.Task).ContinueAsync();
        await Page.EvaluateAsync("imported");

        Assert.Equal(0, await List.Locator("dialog").CountAsync());
    }

    [Fact]
    public async Task An_admins_lists_of_several_owners_share_one_stream_which_leaves_their_own_follows_alone()
    {
        await Cast.AddAsync("ann", "bob", "boss", "pal");
        await Cast.FollowAsync("boss", "pal");
        var items = $$"""
            ...[
              { tag: 'social-follow-button', user: 'pal' },
              { tag: 'social-followers', user: 'ann' },
              { tag: 'social-followers', user: 'bob' },
            ].map((item) => ({ ...item, token: '{{AdminTokenOf("boss")}}' }))
            """;
        await Page.RunAndWaitForResponseAsync(
            () => VisitAsync(items),
            response => response.Url.EndsWith("/v1/events/stream", StringComparison.Ordinal)
        );

        await Cast.FollowAsync("pal", "ann");
        await Expect(List.Locator(".news")).ToHaveTextAsync(["1 new follower", ""]);
        Assert.Equal("Following", await Page.Locator("social-follow-button button").InnerTextAsync());
        await Cast.AddFollowersAsync("bob", "fan", 2);

        await Expect(List.Locator(".news")).ToHaveTextAsync(["1 new follower", "2 new followers"]);
        Assert.Single(ApiRequests, path => path.EndsWith("/stream", StringComparison.Ordinal));
    }

    private static string AdminTokenOf(string user) =>
        TestTokens.Sign(
            new
            {
                sub = user,
                scope = "social:admin",
                exp = TestTokens.In(TimeSpan.FromDays(1)),
            }
        );
}
