using System.Text.Json;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;

namespace Social.Browser.Tests.Hosts;

/// <summary>
/// A site on a second origin, under a strict content security policy. Its script has a function <c>show</c>, which
/// takes elements as objects such as <c>{ tag: 'social-count', user: 'ann' }</c>.
/// </summary>
public abstract class HostTest : PageTest
{
    private const string Html = """
        <!doctype html>
        <html lang="en">
          <title>A site</title>
          <link rel="icon" href="data:,">
          <main><h1>A site</h1><dialog id="later"></dialog><div id="app"></div></main>
          <script src="/app.js"></script>
        </html>
        """;

    private const string PlainScript = """
        const app = document.querySelector('#app');
        window.show = (...items) => {
          items.forEach(({ tag, ...properties }, index) => {
            const element = app.children[index] ?? app.appendChild(document.createElement(tag));
            for (const [name, value] of Object.entries(properties)) {
              if (name === 'token' || name === 'strings') {
                element[name] = value;
              } else {
                element.setAttribute(name, value === true ? '' : value);
              }
            }
          });
          [...app.children].slice(items.length).forEach((element) => element.remove());
        };
        """;

    private const string Recorder = """
        window.heard = {};
        for (const type of ['social-change', 'social-navigate', 'social-sign-in']) {
          heard[type] = [];
          document.addEventListener(type, (event) => heard[type].push(JSON.stringify(event.detail)));
        }
        """;

    protected string Site { get; private set; } = "";

    /// <summary>Where the site gets the elements.</summary>
    protected Uri Server { get; set; } = null!;

    protected override string[] Settings => [$"Social:Cors:Origins={Site}"];

    protected ILocator List => Page.Locator("social-followers");

    protected string[] ApiRequests =>
        [.. Requests.Where(url => url.Contains("/api/v1/")).Select(url => url.Split("/api/v1/")[1])];

    public override async ValueTask InitializeAsync()
    {
        var script = await ScriptAsync();
        var site = await LoopbackServer.StartAsync(app =>
        {
            app.MapGet("/app.js", () => Results.Text(script, "text/javascript"));
            app.MapGet("/{**page}", ServePage);
        });
        Site = Own(site).Urls.First();
        await base.InitializeAsync();
        Server = Api.Server;
        await Page.AddInitScriptAsync(Recorder);
    }

    protected virtual Task<string> ScriptAsync() => Task.FromResult(PlainScript);

    protected static string TokenOf(string user) => JsonSerializer.Serialize(TestTokens.For(user));

    /// <summary>Opens the site, loads the elements' script, and shows these.</summary>
    protected async Task VisitAsync(string items)
    {
        await Page.GotoAsync(Site);
        await DefineAsync();
        await ShowAsync(items);
    }

    protected Task DefineAsync() =>
        Page.EvaluateAsync("async (url) => { await import(url); }", $"{Server}social-followers.js");

    /// <param name="items">The arguments of <c>show</c>, in JavaScript.</param>
    protected Task ShowAsync(string items) => Page.EvaluateAsync($"show({items})");

    /// <summary>The details of the events of this type so far, as JSON.</summary>
    protected Task<string[]> HeardAsync(string type) => Page.EvaluateAsync<string[]>("(type) => heard[type]", type);

    protected ILocator RowAt(int position) => Page.Locator($"[aria-posinset='{position}']");

    protected Task ScrollToAsync(int position) =>
        Eventually.TrueAsync(async () =>
        {
            await List.Locator(".ruler")
                .EvaluateAsync(
                    """
                    (ruler, index) => {
                      const { top, height } = ruler.getBoundingClientRect();
                      scrollBy(0, top + index * height - 200);
                    }
                    """,
                    position - 1
                );
            return await RowAt(position).IsVisibleAsync() && await TopOfAsync(position) < 210;
        });

    protected async Task<float> TopOfAsync(int position) => (await RowAt(position).BoundingBoxAsync())!.Y;

    protected Task ExpectPlaceAsync(int position, float top) =>
        Eventually.TrueAsync(async () =>
            await RowAt(position).IsVisibleAsync() && Math.Abs(await TopOfAsync(position) - top) < 2
        );

    private IResult ServePage(HttpResponse response)
    {
        response.Headers.ContentSecurityPolicy =
            $"default-src 'none'; script-src 'self' {Server}; connect-src {Server}; img-src * data:; "
            + "require-trusted-types-for 'script'";
        return Results.Content(Html, "text/html");
    }
}
