namespace Social.Browser.Tests;

/// <summary>Suggestions on the server's own page. Ann follows nobody, and 25 users have a follower.</summary>
public sealed class WhoToFollowTests : PageTest
{
    private int Reads => Requests.Count(url => url.Contains("/suggestions?"));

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
    public async Task A_user_who_signs_in_sees_them_until_they_search_and_a_pop_up_leads_on()
    {
        var ids = (await As("ann").GetAsync("users/me/suggestions")).Ids;
        await OpenAsync("");
        await ExpectTextAsync("Whose followers?");
        Assert.DoesNotContain(Requests, url => url.Contains("suggestion"));

        await SignInAsync(TestTokens.For("ann"));
        await ExpectRowsAsync(ids);
        await AuditAsync(Page.GetByRole(AriaRole.Heading, new() { Name = "Who to follow" }));
        await Page.GetByRole(AriaRole.Searchbox).FillAsync("fan");
        await ExpectRowsAsync("fan");
        await Page.GetByRole(AriaRole.Searchbox).FillAsync("");

        await Row(ids[0]).Locator(".person").ClickAsync();
        await PopUp.Locator(".figures button").First.ClickAsync();
        await ExpectRowsAsync("fan");
        await Expect(Page).ToHaveURLAsync($"{Api.Server}?user={ids[0]}&list=followers");

        await Page.GoBackAsync();
        await Expect(PopUp).ToBeVisibleAsync();
        await Page.GoBackAsync();
        await Expect(PopUp).ToHaveCountAsync(0);
        await ExpectRowsAsync(ids);
        Assert.Equal(1, Reads);
    }

    [Fact]
    public async Task A_token_without_a_user_gets_the_search_alone_and_so_does_signing_out()
    {
        await OpenAsync("", "not_created_yet");
        await ExpectTextAsync("Whose followers?");
        await Button("Sign out").ClickAsync();
        await SignInAsync(TestTokens.For("ann"));
        await Expect(Rows).ToHaveCountAsync(10);

        await Button("Sign out").ClickAsync();

        await ExpectTextAsync("Whose followers?");
        await Expect(Rows).ToHaveCountAsync(0);
        Assert.Equal(1, Reads);
    }

    [Fact]
    public async Task An_empty_list_leads_to_them_and_back_and_a_reload_keep_the_place()
    {
        await OpenAsync("user=ann&list=following", "ann");
        await Button("See who to follow").ClickAsync();
        await Expect(Page).ToHaveTitleAsync("Who to follow · Social");
        await Expect(Page.GetByLabel("Search this list")).ToHaveCountAsync(0);
        await Rows.First.Locator(".dismiss").ClickAsync();
        await Button("Show more").ClickAsync();
        await Expect(Rows).ToHaveCountAsync(19);
        var handles = await Rows.Locator(".handle bdi").AllTextContentsAsync();
        await AuditAsync(Rows.Last);

        await Button("Blocked").ClickAsync();
        await ExpectTextAsync("Nobody is blocked");
        await Page.GoBackAsync();
        await Expect(Rows.Locator(".handle bdi")).ToHaveTextAsync(handles);
        Assert.Equal(2, Reads);

        var row = Page.Locator("[aria-posinset='15']");
        await Page.Mouse.WheelAsync(0, 1);
        await row.EvaluateAsync(
            "(row) => { row.scrollIntoView({ block: 'end' }); return new Promise(requestAnimationFrame); }"
        );
        var top = (await row.BoundingBoxAsync())!.Y;
        await Page.ReloadAsync();
        await Eventually.TrueAsync(async () =>
            await row.IsVisibleAsync() && Math.Abs((await row.BoundingBoxAsync())!.Y - top) < 2
        );
        Assert.Equal(4, Reads);
    }

    [Fact]
    public async Task The_owner_switches_being_suggested_off_in_the_edit_form()
    {
        var suggestMe = Page.GetByRole(AriaRole.Checkbox, new() { Name = "Suggest me to others" });
        await OpenAsync("user=star001", "star001");
        await Button("Edit profile").ClickAsync();
        await Expect(suggestMe).ToBeCheckedAsync();
        await suggestMe.UncheckAsync();

        await Button("Save").ClickAsync();

        await ExpectTextAsync("Saved.");
        Assert.Equal(
            Cast.Names("star", 25)[1..],
            (await As("ann").GetAsync("users/me/suggestions?limit=100")).Ids.Order()
        );
        await Button("Edit profile").ClickAsync();
        await Expect(suggestMe).Not.ToBeCheckedAsync();
    }
}
