namespace Social.Browser.Tests;

public sealed class SwaggerTests : PageTest
{
    private const string Prefix = "social/";

    [Fact]
    public async Task Under_a_prefix_the_first_call_lists_followers_and_a_reload_keeps_the_token()
    {
        await Cast.AddAsync("1", "fan");
        await Cast.FollowAsync("fan", "1");
        await Page.RouteAsync("**/*", ProxyAsync);
        await Page.GotoAsync($"{Api.Server}{Prefix}swagger/index.html");
        await Page.Locator(".auth-wrapper .authorize").ClickAsync();
        await Page.Locator(".auth-container input").FillAsync(TestTokens.For("1"));
        await Page.Locator(".auth-container .authorize").ClickAsync();

        await Page.ReloadAsync();
        var first = Page.Locator(".opblock").First;
        await first.Locator(".opblock-summary-control").ClickAsync();
        await Button(first, "Execute").ClickAsync();

        await Expect(first.Locator(".request-url pre"))
            .ToHaveTextAsync($"{Api.Server}{Prefix}api/v1/users/1/followers");
        await Expect(first.Locator(".live-responses-table")).ToContainTextAsync("\"followedBy\": true");
        await Expect(Page.Locator(".opblock-tag[data-tag^=Import]")).ToHaveCountAsync(1);
    }

    // As a proxy that serves only what is under its prefix, and does not tell the server of it.
    private async Task ProxyAsync(IRoute route)
    {
        var outside = $"{Api.Server}{Prefix}";
        if (!route.Request.Url.StartsWith(outside, StringComparison.Ordinal))
        {
            await route.FulfillAsync(new() { Status = 404 });
            return;
        }

        var answer = await route.FetchAsync(new() { Url = $"{Api.Server}{route.Request.Url[outside.Length..]}" });
        await route.FulfillAsync(new() { Response = answer });
    }
}
