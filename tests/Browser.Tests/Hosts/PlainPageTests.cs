using System.Text.RegularExpressions;

namespace Social.Browser.Tests.Hosts;

public sealed class PlainPageTests : AnyHostTests
{
    [Fact]
    public async Task Rows_link_to_the_sites_own_pages_and_back_returns_to_the_row()
    {
        const string list = "{ tag: 'social-followers', user: '1', bare: true, 'profile-url': '/u/{handle}?id={id}' }";
        await RunAsync("generate", "--users", "301", "--follows", "300");
        await Cast.AddAsync("auth0|a+b@c=d", new { handle = "a.b" });
        await Cast.FollowAsync("auth0|a+b@c=d", "1");
        await VisitAsync(list);
        await Expect(Rows.First.GetByRole(AriaRole.Link))
            .ToHaveAttributeAsync("href", "/u/a.b?id=auth0%7Ca%2Bb%40c%3Dd");
        await Expect(List.Locator(".head, .tabs, .toolbar, .bar")).ToHaveCountAsync(0);
        await ScrollToAsync(200);
        var top = await TopOfAsync(200);

        await RowAt(200).GetByRole(AriaRole.Link).ClickAsync();
        await Expect(Page).ToHaveURLAsync(new Regex("/u/"));
        await Expect(Page.Locator("#app")).ToBeAttachedAsync();
        await Page.GoBackAsync();
        await DefineAsync();
        await ShowAsync(list);

        await ExpectPlaceAsync(200, top);

        // Not even the address opens a pop-up.
        await Page.EvaluateAsync("history.replaceState(null, '', '?profile=2&list=following')");
        await ShowAsync("{ tag: 'social-followers', history: true }");
        await Expect(List.Locator(".rows")).ToHaveAttributeAsync("aria-label", "Following");
        Assert.Empty(SectionRequests);
    }
}
