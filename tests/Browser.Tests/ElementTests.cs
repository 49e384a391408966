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
        var site = Own(
            await LoopbackServer.StartAsync(app => app.MapGet("/", () => Results.Content(html, "text/html")))
        );
        var api = (await StartNodeAsync([$"Social:Cors:Origins={site.Urls.First()}"])).Api.Server;
        html = $$"""
            <!doctype html>
            <div id="box" style="height: 500px; overflow: auto; --social-accent: rgb(0, 100, 0)">
              <social-followers user="1" api="{{api}}"></social-followers>
            </div>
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
        await Page.RunAndWaitForResponseAsync(
            () => Row(last).Locator(".follow").ClickAsync(),
            response => response.Request.Method == "POST"
        );
        await Expect(Row(last).Locator(".follow")).Not.ToHaveTextAsync("Follow back");
        await Row(last).ClickAsync();

        await Expect(PopUp.GetByRole(AriaRole.Tabpanel)).ToContainTextAsync("Following");
        Assert.Contains(
            "true",
            (await As("1").GetAsync($"users/{last}")).Json["viewer"]!
                .AsObject()
                .Where(flag => flag.Key != "followedBy")
                .Select(flag => flag.Value!.ToJsonString())
        );
    }

    [Fact]
    public async Task The_list_follows_the_scrolling_of_a_component_that_it_is_slotted_into()
    {
        await RunAsync("generate", "--users", "201", "--follows", "200");
        await OpenAsync("user=1");
        await Rows.First.WaitForAsync();
        await Page.EvaluateAsync(
            """
            () => {
              const [host, box] = [document.createElement('div'), document.createElement('div')];
              Object.assign(box.style, { height: '500px', overflow: 'auto' });
              box.append(document.createElement('slot'));
              host.attachShadow({ mode: 'open' }).append(box);
              host.append(Object.assign(document.createElement('social-followers'), { view: { user: '1' } }));
              document.body.replaceChildren(host);
              window.box = box;
            }
            """
        );

        await Eventually.TrueAsync(async () =>
        {
            await Page.EvaluateAsync("box.scrollTo(0, 1e6)");
            return await Page.Locator("[aria-posinset='200']").IsVisibleAsync();
        });
    }

    [Fact]
    public async Task A_renewed_token_keeps_a_half_written_edit_and_another_users_does_not()
    {
        var renewed = TestTokens.Sign(new { sub = "ann", exp = TestTokens.In(TimeSpan.FromDays(2)) });
        await Cast.AddAsync("ann", "bob");
        await OpenAsync("user=ann", "ann");
        await Button("Edit profile").ClickAsync();
        await Page.GetByLabel("Bio").FillAsync("Half writ");

        await SetTokenAsync(renewed);
        await Expect(Page.GetByLabel("Bio")).ToHaveValueAsync("Half writ");
        var save = await Page.RunAndWaitForRequestAsync(
            () => Button("Save").ClickAsync(),
            request => request.Method == "PATCH"
        );
        Assert.Equal($"Bearer {renewed}", save.Headers["authorization"]);

        await SetTokenAsync(TestTokens.For("bob"));
        await Button("Follow @ann").WaitForAsync();
    }

    [Fact]
    public async Task A_token_that_replaces_a_refused_one_loads_the_list_anew()
    {
        await Cast.AddAsync("ann");
        await OpenAsync("user=ann");
        await ExpectTextAsync("No followers yet");
        await SetTokenAsync(TestTokens.Sign(new { sub = "ann", exp = 1 }));
        await ExpectTextAsync("Your sign-in has ended");

        await SetTokenAsync(TestTokens.For("ann"));

        await Button("Edit profile").WaitForAsync();
    }

    [Fact]
    public async Task The_demo_opens_the_most_followed_account_with_a_picker_and_a_work_panel()
    {
        var demo = Own(
            new SocialProcess(
                "demo",
                "--urls",
                "http://127.0.0.1:0",
                $"--Social:DataDirectory={Own(new TempFolder()).Path}"
            )
        );
        var api = await demo.ApiAsync();

        await Page.GotoAsync(api.Server.ToString());
        await ExpectTextAsync("19,999 followers");
        await Expect(Page.Locator("#work dd").Nth(2)).Not.ToHaveTextAsync("0");
        await Page.Locator(".head .person").ClickAsync();
        await Expect(PopUp.Locator(".remote")).ToContainTextAsync("Points");
        await Page.Keyboard.PressAsync("Escape");
        await Page.GetByLabel("View as").SelectOptionAsync("1");
        await Button("Edit profile").WaitForAsync();

        Assert.Equal(
            403,
            (await api.SendAsync(HttpMethod.Post, "/demo/sign-in/1", null, ("Host", "example.org"))).Status
        );
        Assert.Equal(
            403,
            (await api.SendAsync(HttpMethod.Post, "/demo/sign-in/1", null, ("Origin", "https://example.org"))).Status
        );
        Assert.Equal(404, (await Api.SendAsync(HttpMethod.Post, "/demo/sign-in/1", null)).Status);
    }

    private async Task SetTokenAsync(string token) =>
        await Page.Locator("social-followers").EvaluateAsync("(element, token) => { element.token = token; }", token);
}
