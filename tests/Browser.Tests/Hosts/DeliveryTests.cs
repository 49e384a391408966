using Microsoft.Extensions.DependencyInjection;
using Social.Api.Web;

namespace Social.Browser.Tests.Hosts;

/// <summary>What travels, seen at a proxy with a path prefix.</summary>
public sealed class DeliveryTests : HostTest
{
    private const int MostBytes = 30_000;
    private const int MostBytesWithGzip = 34_000;

    private Balancer balancer = null!;

    private Passed[] Files => [.. balancer.Log.Where(one => Path.HasExtension(one.Path) || one.Path == "")];

    public override async ValueTask InitializeAsync()
    {
        await base.InitializeAsync();
        await RunAsync("generate", "--users", "101", "--follows", "100");
        balancer = Own(await Balancer.StartAsync(Api.Server));
        Server = balancer.Address;
    }

    [Fact]
    public async Task The_list_is_two_waves_within_its_budget_and_a_repeat_visit_revalidates_one_file()
    {
        var list = $"{{ tag: 'social-followers', user: '1', token: {TokenOf("2")} }}";
        var reads = 0;
        var bothAsked = new TaskCompletionSource();
        balancer.Choose = async request =>
        {
            // Neither read is answered before the other has been asked for, so they are one wave.
            if (request.Method == "GET" && request.Path.Value!.Contains("/api/"))
            {
                if (Interlocked.Increment(ref reads) == 2)
                {
                    bothAsked.SetResult();
                }

                await bothAsked.Task.WaitAsync(TimeSpan.FromSeconds(20));
            }

            return Api.Server;
        };

        await VisitAsync(list);
        await Rows.First.WaitForAsync();
        Assert.Equal(["GET", "GET", "GET", "OPTIONS", "OPTIONS"], balancer.Log.Select(one => one.Method).Order());
        AssertWithinBudget(balancer.Log);
        await OpenPopUpAsync();

        balancer.Log.Clear();
        await Page.GotoAsync("about:blank");
        await VisitAsync(list);
        await OpenPopUpAsync();
        var scripts = Files.Where(file => file.Path != "page/settings.json");
        Assert.Equal([("social-followers.js", 304)], scripts.Select(file => (file.Path, file.Status)));
        Assert.DoesNotContain(balancer.Log, one => one.Method == "OPTIONS");
    }

    [Fact]
    public async Task With_gzip_alone_the_list_costs_what_the_manual_says()
    {
        balancer.Choose = request =>
        {
            request.Headers.AcceptEncoding = "gzip";
            return Task.FromResult(Api.Server);
        };

        await VisitAsync($"{{ tag: 'social-followers', user: '1', token: {TokenOf("2")} }}");
        await Rows.First.WaitForAsync();

        AssertWithinBudget(balancer.Log, MostBytesWithGzip);
    }

    [Fact]
    public async Task The_servers_own_page_is_as_light_behind_a_prefix()
    {
        await Page.GotoAsync($"{Server}?user=1");
        await Rows.First.WaitForAsync();
        AssertWithinBudget(Files);
        await OpenPopUpAsync();

        balancer.Log.Clear();
        await Page.GotoAsync("about:blank");
        await Page.GotoAsync($"{Server}?user=1");
        await OpenPopUpAsync();
        Assert.Equal([""], Files.Select(file => file.Path).Where(path => path != "page/settings.json"));
    }

    [Fact]
    public async Task Code_of_two_versions_never_meets_during_an_upgrade_or_after_it()
    {
        var sources = PageFiles.ReadResources();
        sources["profile/sections.js"] = sources["profile/sections.js"].Replace("'figures'", "'figures newer'");

        // A module's own names never hide the linker's.
        sources["list/profiles.js"] += "const server = 0, modules = 0;\n";
        var newer = (await StartNodeAsync(Settings, services => services.AddSingleton(new PageFiles(sources)))).Api;
        var newerPopUp = PopUp.Locator(".newer");

        // Open across the whole upgrade: the old pop-up is gone, and the new one is not taken for it.
        await VisitAsync("{ tag: 'social-followers', user: '1' }");
        balancer.Choose = _ => Task.FromResult(newer.Server);
        await Rows.First.Locator(".person").ClickAsync();
        await ExpectTextAsync("reload the page");
        await Expect(PopUp).ToHaveCountAsync(0);

        // Half way: only every third request reaches an old node.
        var turn = 0;
        balancer.Choose = _ => Task.FromResult(Interlocked.Increment(ref turn) % 3 == 0 ? Api.Server : newer.Server);
        await OpenPopUpAsync();
        await Expect(newerPopUp).ToHaveCountAsync(0);

        balancer.Choose = _ => Task.FromResult(newer.Server);
        await VisitAsync("{ tag: 'social-followers', user: '1' }");
        await OpenPopUpAsync();
        await Expect(newerPopUp).ToHaveCountAsync(1);
    }

    private static void AssertWithinBudget(IEnumerable<Passed> answers, int most = MostBytes)
    {
        TestContext.Current.TestOutputHelper?.WriteLine(string.Join('\n', answers));
        Assert.InRange(answers.Sum(one => one.Bytes), 1, most);
    }

    private async Task OpenPopUpAsync()
    {
        await Rows.First.Locator(".person").ClickAsync();
        await PopUp.Locator(".figures").WaitForAsync();
    }
}
