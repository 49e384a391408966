using System.Diagnostics;
using Social.Api.Tests;

namespace Social.Browser.Tests.Hosts;

/// <summary>In the app of <c>tests/react</c>, which needs <c>npm ci</c>.</summary>
public sealed class ReactAppTests : AnyHostTests
{
    private static readonly Lazy<Task<string>> Bundle = new(BundleAsync);

    [Fact]
    public async Task Back_from_the_apps_own_profile_page_fetches_nothing_and_keeps_the_place()
    {
        await RunAsync("generate", "--users", "301", "--follows", "300");
        await VisitAsync("{ tag: 'social-followers', user: '1', 'profile-url': '/u/{handle}' }");
        await ScrollToAsync(200);
        var top = await TopOfAsync(200);
        var handle = await RowAt(200).Locator(".handle bdi").InnerTextAsync();

        await RowAt(200).GetByRole(AriaRole.Link).ClickAsync();
        await Expect(List.Locator(".head .handle")).ToHaveTextAsync(handle);
        Requests.Clear();
        await Page.GoBackAsync();

        await ExpectPlaceAsync(200, top);
        Assert.Empty(ApiRequests);
    }

    protected override Task<string> ScriptAsync() => Bundle.Value;

    private static async Task<string> BundleAsync()
    {
        const string script = """
            const { buildSync } = require('esbuild');
            const { outputFiles } = buildSync({ entryPoints: ['tests/react/app.tsx'], bundle: true, write: false });
            process.stdout.write(outputFiles[0].text);
            """;
        var start = new ProcessStartInfo("node", ["--input-type=commonjs", "--eval", script])
        {
            WorkingDirectory = Checkout.PathOf(""),
            RedirectStandardOutput = true,
        };
        using var node = Process.Start(start)!;
        var bundle = await node.StandardOutput.ReadToEndAsync();
        await node.WaitForExitAsync();
        Assert.True(node.ExitCode == 0, "The React app could not be bundled. Has 'npm ci' been run?");
        return bundle;
    }
}
