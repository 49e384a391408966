namespace Social.Browser.Tests.Hosts;

public sealed class CallerTests : HostTest
{
    [Fact]
    public async Task The_controls_follow_a_token_that_gains_or_loses_the_admin_role()
    {
        var exp = TestTokens.In(TimeSpan.FromDays(1));
        var admin = TestTokens.Sign(
            new
            {
                sub = "ann",
                scope = "social:admin",
                exp,
            }
        );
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
    public async Task An_admins_lists_of_several_owners_share_one_stream()
    {
        await Cast.AddAsync("ann", "bob");
        var token = $"'{TestTokens.Admin}'";
        await Page.RunAndWaitForResponseAsync(
            () => VisitAsync($"...['ann', 'bob'].map((user) => ({{ tag: 'social-followers', user, token: {token} }}))"),
            response => response.Url.EndsWith("/v1/events/stream", StringComparison.Ordinal)
        );

        await Cast.AddFollowersAsync("ann", "fan", 1);
        await Cast.AddFollowersAsync("bob", "pal", 2);

        await Expect(List.Locator(".news")).ToHaveTextAsync(["1 new follower", "2 new followers"]);
        Assert.Single(ApiRequests, path => path.EndsWith("/stream", StringComparison.Ordinal));
    }
}
