using System.Text.RegularExpressions;

namespace Social.Browser.Tests;

public sealed class FilterTests : PageTest
{
    public override async ValueTask InitializeAsync()
    {
        await base.InitializeAsync();
        await Cast.AddAsync("ann", "viewer");
        await Cast.AddFollowersAsync("ann", "fan", 3);
        await Cast.FollowAsync("ann", "fan001");
        await Cast.FollowAsync("viewer", "fan002");
        await Cast.EditAsync("fan003", new { verified = true });
    }

    [Fact]
    public async Task Search_sort_and_chips_live_in_the_url_through_reload_and_back()
    {
        await OpenAsync("user=ann", "viewer");
        await ExpectRowsAsync("fan003", "fan002", "fan001");
        foreach (
            var (chip, rows) in new[]
            {
                ("Mutuals", "fan001"),
                ("Not following back", "fan003 fan002"),
                ("People you follow", "fan002"),
                ("Verified", "fan003"),
            }
        )
        {
            await Button(chip).ClickAsync();
            await ExpectRowsAsync(rows.Split(' '));
            await Page.GoBackAsync();
            await Expect(Rows).ToHaveCountAsync(3);
        }

        await Page.GetByLabel("Sort").SelectOptionAsync("oldest");
        await Button("Not following back").ClickAsync();
        await Page.ReloadAsync();
        await ExpectRowsAsync("fan002", "fan003");
        await Page.GetByLabel("Search this list").FillAsync("003");
        await ExpectRowsAsync("fan003");
        Assert.EndsWith("?user=ann&q=003&sort=oldest&mutual=false", Page.Url);

        await Button("Dates").ClickAsync();
        await Page.GetByLabel("Before").FillAsync("2020-01-01");
        await Button("Clear filters").ClickAsync();
        await ExpectRowsAsync("fan001", "fan002", "fan003");
        await Expect(Page.GetByLabel("Search this list")).ToHaveValueAsync("");
    }

    [Fact]
    public async Task A_typed_date_is_one_step_back()
    {
        await OpenAsync("user=ann");
        await Button("Dates").ClickAsync();

        await Page.GetByLabel("Before").PressSequentiallyAsync("01012020");
        await Expect(Page).ToHaveURLAsync(new Regex("until=2020-01-01$"));
        await Page.GoBackAsync();

        await ExpectRowsAsync("fan003", "fan002", "fan001");
    }

    [Fact]
    public async Task A_slow_old_answer_never_replaces_a_newer_one()
    {
        var held = new TaskCompletionSource<IRoute>();
        await Page.RouteAsync(new Regex("followers.*q=001"), held.SetResult);
        await OpenAsync("user=ann");

        await Page.GetByLabel("Search this list").FillAsync("001");
        var old = await held.Task.WaitAsync(TimeSpan.FromSeconds(30));
        await Page.GetByLabel("Search this list").FillAsync("002");
        await ExpectRowsAsync("fan002");
        await old.ContinueAsync();
        await Row("fan002").ClickAsync();
        await ExpectTextAsync("No bio yet.");

        await ExpectRowsAsync("fan002");
    }

    [Fact]
    public async Task Empty_hidden_and_not_found_each_say_so()
    {
        await Cast.EditAsync("ann", new { listVisibility = "owner" });
        foreach (
            var (user, message) in new[]
            {
                ("viewer", "No followers yet"),
                ("ann", "This list is hidden"),
                ("nobody", "User not found"),
            }
        )
        {
            await OpenAsync($"user={user}");
            await ExpectTextAsync(message);
            await Expect(Button("Try again")).ToHaveCountAsync(0);
        }
    }

    [Fact]
    public async Task With_no_user_the_page_offers_a_search_that_leads_to_a_list()
    {
        await OpenAsync("");

        await Page.GetByRole(AriaRole.Searchbox).FillAsync("@an");
        await Rows.GetByText("@ann").ClickAsync();

        await ExpectTextAsync("3 followers");
    }

    [Fact]
    public async Task The_pages_search_puts_the_best_match_first()
    {
        await Cast.AddAsync("a_hanna", "zannie", "zed");
        await Cast.EditAsync("zed", new { displayName = "Anneke Zed" });

        await OpenAsync("find=ann");

        await Expect(Rows).ToHaveCountAsync(4);
        Assert.Equal(["@ann", "@zed"], (await Rows.Locator(".handle bdi").AllTextContentsAsync()).Take(2));
        Assert.Single(Requests, url => url.Contains("/api/v1/"));
    }
}
