using Social.Api.Tests.Auth;

namespace Social.Browser.Tests;

public sealed class SafetyTests : PageTest
{
    public override async ValueTask InitializeAsync()
    {
        await base.InitializeAsync();
        await Cast.AddAsync("ann");
        await Cast.AddFollowersAsync("ann", "fan", 2);
    }

    [Fact]
    public async Task A_mute_for_a_while_shows_when_it_ends()
    {
        await OpenAsync("user=ann", "ann");

        await Row("fan001").ClickAsync();
        await ChooseAsync("Mute for…");
        await Button("8 hours").ClickAsync();
        await ExpectTextAsync("Muted @fan001 until");
        await Page.Keyboard.PressAsync("Escape");
        await Button("Muted").ClickAsync();

        await Expect(Row("fan001").Locator("time")).ToContainTextAsync("Until");
        var until = (DateTimeOffset)(await As("ann").GetAsync("users/me/mutes")).Items.Single()["mutedUntil"]!;
        Assert.InRange((until - DateTimeOffset.UtcNow).TotalHours, 7.9, 8);
    }

    [Fact]
    public async Task The_count_on_requests_follows_new_and_answered_ones()
    {
        await Cast.EditAsync("ann", new { @private = true });
        await Cast.AddFollowersAsync("ann", "asker", 1);
        await OpenAsync("user=ann", "ann");
        var badge = Page.Locator(".badge");

        await Expect(Button("Requests")).ToHaveAccessibleDescriptionAsync("1 waiting");
        await Cast.AddFollowersAsync("ann", "later", 1);
        await Expect(badge).ToHaveTextAsync("2 waiting");
        await Button("Requests").ClickAsync();
        await Button("Accept @asker001").ClickAsync();
        await Expect(badge).ToHaveTextAsync("1 waiting");
        await Button("Reject @later001").ClickAsync();

        await Expect(badge).ToBeHiddenAsync();
    }

    [Fact]
    public async Task An_admin_suspends_and_lifts()
    {
        await OpenAsync("user=ann");
        await SignInAsync(TestTokens.Admin);
        await Expect(Button("Sign out")).ToBeVisibleAsync();

        await Row("fan001").ClickAsync();
        await ChooseAsync("Suspend");
        await Button("Suspend").ClickAsync();
        await Expect(PopUp.Locator(".tag")).ToHaveTextAsync("Suspended");
        await Expect(Page.Locator("[data-id]")).ToHaveCountAsync(1);
        Assert.Equal(404, (await Api.GetAsync("users/fan001")).Status);
        await ChooseAsync("Lift suspension");

        await Expect(PopUp.Locator(".tag")).ToHaveCountAsync(0);
        await Page.Keyboard.PressAsync("Escape");
        await ExpectRowsAsync("fan002", "fan001");
    }

    [Fact]
    public async Task A_providers_token_is_whom_the_settings_say()
    {
        var provider = Own(await StandInProvider.StartAsync());
        var token = provider.Sign(
            provider.PublishEcKey(),
            """{"aud": "a", "sub": "x", "uid": "ann", "roles": ["social:admin"]}"""
        );
        var node = await StartNodeAsync([
            $"Social:Auth:Authority={provider.Authority}",
            "Social:Auth:Audience=a",
            "Social:Auth:UserClaim=uid",
            "Social:Auth:AdminClaim=roles",
        ]);
        await Page.GotoAsync($"{node.Api.Server}?user=ann");
        await SignInAsync(token);
        await Expect(Button("Edit profile")).ToBeVisibleAsync();

        await Button("Follow back @fan001").ClickAsync();
        await Expect(Button("Following @fan001")).ToBeVisibleAsync();
        await Row("fan002").ClickAsync();

        await Button("More").ClickAsync();
        await Expect(Page.GetByRole(AriaRole.Menuitem).Last).ToHaveTextAsync("Suspend");
        await Eventually.TrueAsync(async () => await node.Api.WalkAsync("users/ann/following") is ["fan001"]);
    }

    [Fact]
    public async Task A_suspended_user_is_told_why_nothing_changes_and_has_no_admins_button()
    {
        await Cast.SuspendAsync("fan001");
        await OpenAsync("user=ann", "fan001");

        await Button("Follow @fan002").ClickAsync();
        await ExpectTextAsync("The account is suspended.");
        await Row("fan002").ClickAsync();

        await Button("More").ClickAsync();
        await Expect(Page.GetByRole(AriaRole.Menuitem)).ToHaveTextAsync(["Mute", "Mute for…", "Block"]);
    }
}
