using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;

namespace Social.Browser.Tests;

public sealed class ElementTests : PageTest
{
    [Fact]
    public async Task The_element_works_themed_and_signed_in_inside_a_scrolling_box_on_another_origin()
    {
        await RunAsync("generate", "--users", "201", "--follows", "200");
        var last = (await Api.WalkAsync("users/1/followers"))[^1];
        var html = "";
        var site = Own(await LoopbackServer.StartAsync(app => app.MapGet("/", () => Results.Content(html, "text/html"))));
        var api = (await StartNodeAsync([$"Social:Cors:Origins={site.Urls.First()}"])).Api.Server;
        html = $$"""
            <!doctype html>
            <div id="box" style="height: 500px; overflow: auto; --social-accent: rgb(0, 100, 0)"><social-followers user="1" api="{{api}}"></social-followers></div>
            <script>document.querySelector('social-followers').token = '{{TestTokens.For("1")}}';</script>
            <script type="module" src="{{api}}social-followers.js"></script>
            """;

        await Page.GotoAsync(site.Urls.First());
        await Expect(Rows.First.Locator(".follow")).ToHaveCSSAsync("background-color", "rgb(0, 100, 0)");
        await Eventually.TrueAsync(async () =>
        {
            await Page.EvaluateAsync("box.scrollTo(0, 1e6)");
            return await Row(last).IsVisibleAsync();
        });
        await Row(last).Locator(".follow").ClickAsync();
        await Expect(Row(last).Locator(".follow")).Not.ToHaveTextAsync("Follow");
        await Row(last).ClickAsync();

        await Expect(PopUp.GetByRole(AriaRole.Tabpanel)).ToContainTextAsync("Following");
        Assert.Contains("true", (await As("1").GetAsync($"users/{last}")).Json["viewer"]!.AsObject().Where(flag => flag.Key != "followedBy").Select(flag => flag.Value!.ToJsonString()));
    }

    [Fact]
    public async Task The_demo_opens_the_most_followed_account_with_a_picker_and_a_work_panel()
    {
        var demo = Own(new SocialProcess("demo", "--urls", "http://127.0.0.1:0", $"--Social:DataDirectory={Own(new TempFolder()).Path}"));
        var api = await demo.ApiAsync();

        await Page.GotoAsync(api.Server.ToString());
        await ExpectTextAsync("19,999 followers");
        await Expect(Page.Locator("#work dd").Nth(2)).Not.ToHaveTextAsync("0");
        await Page.Locator(".head .person").ClickAsync();
        await Expect(PopUp.Locator(".remote")).ToContainTextAsync("Points");
        await Page.Keyboard.PressAsync("Escape");
        await Page.GetByLabel("View as").SelectOptionAsync("1");
        await Button("Edit profile").WaitForAsync();

        Assert.Equal(403, (await api.SendAsync(HttpMethod.Post, "/demo/sign-in/1", null, ("Host", "example.org"))).Status);
        Assert.Equal(403, (await api.SendAsync(HttpMethod.Post, "/demo/sign-in/1", null, ("Origin", "https://example.org"))).Status);
        Assert.Equal(404, (await Api.SendAsync(HttpMethod.Post, "/demo/sign-in/1", null)).Status);
    }
}
