using System.Collections.Concurrent;
using System.Text;
using Deque.AxeCore.Playwright;
using Social.Api.Tests;

namespace Social.Browser.Tests;

/// <summary>
/// Gives each test a browser tab beside its node. A script error or a breach of the page's policy fails the test.
/// </summary>
public abstract class PageTest : ApiTest
{
    protected IPage Page { get; private set; } = null!;

    /// <summary>Every URL that the tab asked for.</summary>
    protected ConcurrentQueue<string> Requests { get; } = [];

    protected ILocator Rows => Page.GetByRole(AriaRole.Listitem);

    protected ILocator PopUp => Page.Locator("dialog.profile");

    protected string[] SectionRequests =>
        [
            .. Requests
                .Where(url => url.Contains("include="))
                .Select(url => Uri.UnescapeDataString(url.Split("/api/v1/")[1])),
        ];

    public override async ValueTask InitializeAsync()
    {
        await base.InitializeAsync();
        var faults = Own(new Faults());
        Page = await Own(await (await TestContext.Current.GetFixture<Chromium>())!.OpenAsync()).NewPageAsync();
        Page.Request += (_, request) => Requests.Enqueue(request.Url);
        Page.PageError += (_, error) => faults.Enqueue(error);
        Page.Console += (_, message) =>
        {
            if (message.Text.Contains("Content Security Policy"))
            {
                faults.Enqueue(message.Text);
            }
        };
    }

    protected static ILocator Button(ILocator within, string name) =>
        within.GetByRole(AriaRole.Button, new() { Name = name, Exact = true });

    protected ILocator Button(string name) => Button(Page.Locator("body"), name);

    protected ILocator Row(string id) => Page.Locator($"[role=listitem][data-id='{id}']");

    protected Task ExpectRowsAsync(params string[] handles) =>
        Expect(Rows.Locator(".handle bdi")).ToHaveTextAsync(handles.Select(handle => $"@{handle}"));

    protected Task ExpectTextAsync(string text) => Expect(Page.GetByText(text)).ToBeVisibleAsync();

    /// <summary>Runs a command of the open pop-up's menu.</summary>
    protected async Task ChooseAsync(string command)
    {
        await Button(PopUp, "More").ClickAsync();
        await Page.GetByRole(AriaRole.Menuitem, new() { Name = command, Exact = true }).ClickAsync();
    }

    /// <summary>Presses Import, and picks a file with this text.</summary>
    protected async Task ImportAsync(string text)
    {
        var chooser = await Page.RunAndWaitForFileChooserAsync(() => Button("Import").ClickAsync());
        await chooser.SetFilesAsync(
            new FilePayload
            {
                Name = "list.txt",
                MimeType = "text/plain",
                Buffer = Encoding.UTF8.GetBytes(text),
            }
        );
    }

    /// <summary>Fails on a serious fault of accessibility, and on anything that is wider than its box.</summary>
    protected async Task AuditAsync(ILocator ready)
    {
        await ready.WaitForAsync();
        var result = await Page.RunAxe();
        var serious = result.Violations.Where(fault => fault.Impact is "serious" or "critical");
        var tooWide = await Page.Locator("html, #app, dialog, .card, .row")
            .EvaluateAllAsync<string[]>(
                "all => all.filter((one) => one.scrollWidth > one.clientWidth).map((one) => one.cloneNode().outerHTML)"
            );
        Assert.NotEmpty(result.Passes);
        Assert.Empty(serious.Select(fault => $"{fault.Id}: {fault.Nodes[0].Html}"));
        Assert.Empty(tooWide);
    }

    protected async Task OpenAsync(string query, string? viewer = null)
    {
        await Page.GotoAsync($"{Api.Server}?{query}");
        if (viewer is not null)
        {
            await SignInAsync(TestTokens.For(viewer));
            await Expect(Button("Sign out")).ToBeVisibleAsync();
        }
    }

    protected async Task SignInAsync(string token)
    {
        await Button("Sign in").ClickAsync();
        await Page.GetByLabel("Token").FillAsync(token);
        await Button(Page.GetByRole(AriaRole.Dialog), "Sign in").ClickAsync();
    }

    private sealed class Faults : ConcurrentQueue<string>, IAsyncDisposable
    {
        public ValueTask DisposeAsync()
        {
            Assert.Empty(this);
            return default;
        }
    }
}
