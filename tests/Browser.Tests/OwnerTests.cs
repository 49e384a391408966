namespace Social.Browser.Tests;

public sealed class OwnerTests : PageTest
{
    public override async ValueTask InitializeAsync()
    {
        await base.InitializeAsync();
        await Cast.AddAsync("ann");
        await Cast.AddFollowersAsync("ann", "fan", 4);
    }

    [Fact]
    public async Task Followers_are_removed_one_by_one_and_by_selection_after_a_question()
    {
        await OpenAsync("user=ann", "ann");

        await Button("Remove @fan004").ClickAsync();
        await Button("Cancel").ClickAsync();
        await Button("Remove @fan003").ClickAsync();
        await Button("Remove").ClickAsync();
        await ExpectRowsAsync("fan004", "fan002", "fan001");
        await Button("Select").ClickAsync();
        await Row("fan002").ClickAsync();
        await Row("fan001").ClickAsync();
        await Button("Remove 2").ClickAsync();
        await Button("Remove").ClickAsync();

        await ExpectTextAsync("1 follower");
        await Expect(Button("Done")).ToBeFocusedAsync();
        Assert.Equal(["fan004"], await Api.WalkAsync("users/ann/followers"));
    }

    [Fact]
    public async Task Requests_are_accepted_and_rejected()
    {
        await Cast.EditAsync("ann", new { @private = true });
        await Cast.AddFollowersAsync("ann", "asker", 2);
        await OpenAsync("user=ann", "ann");

        await Button("Requests").ClickAsync();
        await Button("Accept @asker001").ClickAsync();
        await Button("Reject @asker002").ClickAsync();

        await ExpectTextAsync("No requests are waiting");
        Assert.Equal(["asker001"], await As("ann").WalkAsync("users/ann/followers?q=asker"));
    }

    [Fact]
    public async Task A_follow_a_mute_and_a_block_are_made_and_undone()
    {
        await OpenAsync("user=ann", "ann");

        await Button("Follow back @fan001").ClickAsync();
        await Expect(Button("Following @fan001")).ToBeFocusedAsync();
        await Eventually.TrueAsync(async () => await Api.WalkAsync("users/ann/following") is ["fan001"]);
        await Button("Following @fan001").ClickAsync();
        await Row("fan002").ClickAsync();
        await ChooseAsync("Mute");
        await ExpectTextAsync("Muted @fan002.");
        await Page.Keyboard.PressAsync("Escape");
        await Row("fan003").ClickAsync();
        await ChooseAsync("Block");
        await Button("Block").ClickAsync();
        await ExpectTextAsync("You block this account");
        await Page.Keyboard.PressAsync("Escape");
        await ExpectRowsAsync("fan004", "fan002", "fan001");

        await Button("Blocked").ClickAsync();
        await Button("Unblock @fan003").ClickAsync();
        await ExpectTextAsync("Nobody is blocked");
        await Button("Muted").ClickAsync();
        await Button("Unmute @fan002").ClickAsync();
        await ExpectTextAsync("Nobody is muted");
        foreach (var list in new[] { "following", "blocks", "mutes" })
        {
            Assert.Empty(await As("ann").WalkAsync($"users/me/{list}"));
        }
    }

    [Fact]
    public async Task An_edit_sends_only_what_changed_and_a_refusal_keeps_the_form()
    {
        await OpenAsync("user=ann", "ann");
        await Button("Edit profile").ClickAsync();
        await Page.GetByLabel("Bio").FillAsync("New bio");
        await Cast.EditAsync("ann", new { about = new { location = "Set elsewhere" } });
        await Page.GetByRole(AriaRole.Checkbox, new() { Name = "Private account" }).CheckAsync();
        await Page.GetByLabel("Who sees my lists").SelectOptionAsync("owner");

        await Page.GetByLabel("Handle").FillAsync("FAN001");
        await Button("Save").ClickAsync();
        await ExpectTextAsync("is taken");
        await Page.GetByLabel("Handle").FillAsync("annie");
        await Button("Save").ClickAsync();

        await ExpectTextAsync("@annie");
        var saved = await As("ann").GetAsync("users/me?include=about.bio,about.location,settings.listVisibility");
        Assert.Equal(
            (
                "true",
                """{"about":{"bio":"New bio","location":"Set elsewhere"},"settings":{"listVisibility":"owner"}}"""
            ),
            (saved["private"], saved["profile"])
        );
    }

    [Fact]
    public async Task A_link_without_a_label_does_not_stop_an_edit_and_the_focus_returns()
    {
        await Cast.EditAsync("ann", new { links = new[] { new { url = "https://example.org" } } });
        await OpenAsync("user=ann", "ann");
        await Expect(Button("Sign out")).ToBeFocusedAsync();

        await Button("Edit profile").ClickAsync();
        await Page.GetByLabel("Bio").FillAsync("New bio");
        await Button("Save").ClickAsync();

        await ExpectTextAsync("Saved.");
        await Expect(Button("Edit profile")).ToBeFocusedAsync();
    }

    [Fact]
    public async Task A_list_is_exported_as_filtered_and_a_file_of_handles_is_imported()
    {
        await OpenAsync("user=ann&q=002", "ann");

        var download = await Page.RunAndWaitForDownloadAsync(() => Button("Export").ClickAsync());
        await Button("Following").ClickAsync();
        await ImportAsync("@fan001\nnobody\n\"a\"b\n");

        await ExpectTextAsync("Line 2, nobody: not found");
        await ExpectTextAsync("Line 3, a: the row cannot be read");
        await ExpectRowsAsync("fan001");
        Assert.Equal("ann-followers.csv", download.SuggestedFilename);
        Assert.StartsWith(
            "fan002,ann,",
            Assert.Single((await File.ReadAllLinesAsync(await download.PathAsync()))[1..])
        );
    }

    [Fact]
    public async Task New_followers_are_announced_live_without_moving_the_list()
    {
        await Page.RunAndWaitForResponseAsync(
            () => OpenAsync("user=ann", "ann"),
            response => response.Url.EndsWith("/events/stream", StringComparison.Ordinal)
        );
        var before = (await Row("fan004").BoundingBoxAsync())!.Y;

        await Cast.AddFollowersAsync("ann", "new", 3);

        await Button("3 new followers").WaitForAsync();
        Assert.Equal((before, 4), ((await Row("fan004").BoundingBoxAsync())!.Y, await Rows.CountAsync()));
        await Button("3 new followers").ClickAsync();
        await ExpectTextAsync("7 followers");
        await Expect(Button("3 new followers")).ToHaveCountAsync(0);
    }

    [Fact]
    public async Task A_bad_token_is_refused_in_the_form_and_a_stranger_gets_no_tools()
    {
        await OpenAsync("user=ann");

        await SignInAsync(TestTokens.Sign(new { sub = "ann", exp = 1 }));
        await ExpectTextAsync("it has expired");
        await OpenAsync("user=ann", "fan001");

        await Button("Follow @fan002").WaitForAsync();
        await Expect(Button("Select").Or(Button("Requests")).Or(Button("Edit profile"))).ToHaveCountAsync(0);
    }
}
