using System.Text.RegularExpressions;

namespace Social.Browser.Tests;

public sealed class PopUpTests : PageTest
{
    private const string Markup = "<img src=x onerror=window.ran=1><b>hi</b>";

    public override async ValueTask InitializeAsync()
    {
        await base.InitializeAsync();
        await Cast.AddAsync("ann", "viewer");
        await Cast.AddAsync(
            "bob",
            new
            {
                displayName = "Bob Ray",
                verified = true,
                about = new { bio = "Bakes bread." },
                links = new[] { new { label = "Blog", url = "https://example.org" } },
            }
        );
        await Cast.FollowAsync("bob", "ann", "viewer");
        await Cast.FollowAsync("viewer", "ann");
        await Cast.FollowAsync("ann", "bob");
    }

    [Fact]
    public async Task A_click_opens_at_once_and_makes_one_request_and_escape_returns_to_the_row()
    {
        var held = new TaskCompletionSource<IRoute>();
        await Page.RouteAsync(new Regex("include=about"), held.SetResult);
        await OpenAsync("user=ann", "viewer");

        await Row("bob").ClickAsync();
        await Expect(PopUp.GetByRole(AriaRole.Heading)).ToContainTextAsync("Bob Ray");
        await (await held.Task).ContinueAsync();
        await ExpectTextAsync("Bakes bread.");
        await Expect(PopUp).ToContainTextAsync("Followed by ann");
        Assert.Equal(["users/bob?include=about,links,counts,knownFollowers"], SectionRequests);

        await Page.GetByRole(AriaRole.Tab, new() { Name = "Insights" }).ClickAsync();
        await Expect(PopUp.Locator(".chart rect")).ToHaveCountAsync(30);
        await Page.Keyboard.PressAsync("ArrowLeft");
        await ExpectTextAsync("Bakes bread.");
        Assert.Equal(["users/bob?include=insights"], SectionRequests[1..]);

        await Page.Keyboard.PressAsync("Escape");
        await Expect(Row("bob").Locator(".person")).ToBeFocusedAsync();
    }

    [Fact]
    public async Task Muting_the_lists_owner_shows_above_the_list_and_escape_returns_there()
    {
        await OpenAsync("user=ann", "viewer");
        var owner = Page.Locator(".head .person");

        await owner.ClickAsync();
        await ChooseAsync("Mute");
        await ExpectTextAsync("Muted @ann.");
        await Page.Keyboard.PressAsync("Escape");

        await Expect(owner.Locator(".icon-muted")).ToBeVisibleAsync();
        await Expect(owner).ToBeFocusedAsync();
    }

    [Fact]
    public async Task A_count_leads_to_that_users_list_and_the_focus_goes_along()
    {
        await OpenAsync("user=ann");

        await Row("bob").ClickAsync();
        await Button(PopUp, "1 Follower").ClickAsync();

        await ExpectRowsAsync("ann");
        await Expect(Page.Locator(".head .person")).ToBeFocusedAsync();
    }

    [Fact]
    public async Task Markup_shows_as_typed_and_runs_nothing()
    {
        await Cast.EditAsync(
            "bob",
            new
            {
                displayName = Markup,
                about = new { bio = Markup },
                links = new[] { new { label = Markup, url = "https://example.org" } },
            }
        );
        var page = await Api.GetAsync("/");
        await OpenAsync("user=ann");

        await Row("bob").ClickAsync();

        await Expect(Row("bob").Locator(".name")).ToContainTextAsync(Markup);
        await Expect(PopUp.GetByText(Markup, new() { Exact = true })).ToHaveCountAsync(3);
        await Expect(Page.Locator("social-followers :is(img, b)")).ToHaveCountAsync(0);
        Assert.False(await Page.EvaluateAsync<bool>("'ran' in window"));
        Assert.Contains("script-src 'self';", page.Headers["Content-Security-Policy"]);
    }

    [Fact]
    public async Task A_press_starts_the_load_before_the_release()
    {
        await OpenAsync("user=ann");
        await Row("bob").Locator(".name").HoverAsync();
        Assert.DoesNotContain(Requests, url => url.Contains("pop-up.js"));

        await Page.Mouse.DownAsync();
        await Eventually.TrueAsync(() => Task.FromResult(Requests.Any(url => url.Contains("pop-up.js"))));
        await Eventually.TrueAsync(() => Task.FromResult(SectionRequests is [_]));
        await Expect(PopUp).ToHaveCountAsync(0);
        await Page.Mouse.UpAsync();

        await ExpectTextAsync("Bakes bread.");
        Assert.Single(SectionRequests);
    }

    [Fact]
    public async Task Clicks_while_the_pop_up_is_loading_are_one_step_back()
    {
        var held = new TaskCompletionSource<IRoute>();
        await Page.RouteAsync(new Regex("pop-up.js"), held.SetResult);
        await OpenAsync("user=ann");

        await Row("viewer").ClickAsync();
        await Row("bob").DblClickAsync();
        await (await held.Task).ContinueAsync();
        await ExpectTextAsync("Bakes bread.");
        await Page.Keyboard.PressAsync("Escape");

        await Expect(Page).ToHaveURLAsync($"{Api.Server}?user=ann");
        await Expect(PopUp).ToHaveCountAsync(0);
    }

    [Fact]
    public async Task Only_honest_web_addresses_in_a_bio_are_links()
    {
        const string bio =
            "See https://example.org/a?b=1&c. (Or http://example.org/x_(y)), [z](HTTPS://example.org/z)! "
            + "https://example.org/\u202Etxt.exe javascript:alert(1) ftp://example.org www.example.org https:// "
            + "https://bank.example@example.org **b** <a href=\"/\">c</a>";
        await Cast.EditAsync("bob", new { about = new { bio } });

        await OpenAsync("user=ann&profile=bob");

        await Expect(PopUp.Locator(".bio")).ToHaveTextAsync(bio);
        Assert.Equal(
            [
                "https://example.org/a?b=1&c",
                "http://example.org/x_(y)",
                "HTTPS://example.org/z",
                "https://example.org/",
            ],
            await PopUp.Locator(".bio a").EvaluateAllAsync<string[]>("all => all.map((a) => a.getAttribute('href'))")
        );
        await Expect(PopUp.Locator(".bio :not(a, bdi)")).ToHaveCountAsync(0);
        await Page.Keyboard.PressAsync("Escape");
        await Expect(Page).ToHaveURLAsync($"{Api.Server}?user=ann");
    }

    [Fact]
    public async Task The_menu_works_by_keys_and_escape_closes_only_it()
    {
        await OpenAsync("user=ann&profile=bob");
        await ExpectTextAsync("Bakes bread.");
        await Expect(Button("More")).ToHaveCountAsync(0);
        await OpenAsync("user=ann", "viewer");
        await Row("bob").ClickAsync();
        var items = Page.GetByRole(AriaRole.Menuitem);

        await Button("More").PressAsync("Enter");
        await Expect(items).ToHaveTextAsync(["Mute", "Mute for…", "Block"]);
        await Page.Keyboard.PressAsync("ArrowUp");
        await Expect(items.Last).ToBeFocusedAsync();
        await Page.Keyboard.PressAsync("Escape");

        await Expect(items).ToHaveCountAsync(0);
        await Expect(Button("More")).ToBeFocusedAsync();
    }

    [Fact]
    public async Task Hidden_sections_say_so()
    {
        await Cast.EditAsync("bob", new { @private = true, hideCounts = true });
        await OpenAsync("user=ann");

        await Row("bob").ClickAsync();

        await ExpectTextAsync("Only followers see this profile.");
        await ExpectTextAsync("Counts: hidden from you");
    }

    [Theory]
    [InlineData(1100, ColorScheme.Light)]
    [InlineData(340, ColorScheme.Dark)]
    public async Task The_list_and_its_dialogs_fit_and_have_no_serious_accessibility_fault(
        int width,
        ColorScheme scheme
    )
    {
        await Cast.EditAsync(
            "viewer",
            new { displayName = string.Concat(Enumerable.Repeat("مرحبا", 16)), handle = new string('w', 32) }
        );
        await Cast.EditAsync(
            "bob",
            new { displayName = new string('W', 80), about = new { bio = new string('W', 500) } }
        );
        await Page.SetViewportSizeAsync(width, 800);
        await Page.EmulateMediaAsync(new() { ColorScheme = scheme });
        await OpenAsync("user=ann", "ann");

        await AuditAsync(Button("Remove @bob"));
        await Row("bob").ClickAsync();
        await AuditAsync(PopUp.GetByText("Blog"));
        await Button("More").ClickAsync();
        await AuditAsync(Page.GetByRole(AriaRole.Menu));
        await Page.GetByRole(AriaRole.Tab, new() { Name = "Insights" }).ClickAsync();
        await AuditAsync(PopUp.Locator(".chart"));
        await Page.Keyboard.PressAsync("Escape");
        await Button("Edit profile").ClickAsync();
        await AuditAsync(Page.GetByLabel("Bio"));
    }
}
