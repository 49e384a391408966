using System.Text.RegularExpressions;

namespace Social.Browser.Tests;

public sealed class ScrollTests : PageTest
{
    // Scrolls a screen at a time, and notes each row as it enters the viewport.
    private const string ScrollToTheEnd = """
        async () => {
          const root = document.querySelector('social-followers').shadowRoot;
          const passed = [];
          let before = new Set();
          for (let atEnd = false; !atEnd;) {
            atEnd = root.querySelector('.end-of-list')?.getBoundingClientRect().top < innerHeight;
            const visible = [...root.querySelectorAll('[role=listitem]')]
              .filter((row) => row.getBoundingClientRect().bottom > 0 && row.getBoundingClientRect().top < innerHeight)
              .map((row) => row.dataset.id);
            passed.push(...visible.filter((id) => !before.has(id)));
            before = new Set(visible);
            scrollBy(0, innerHeight);
            await new Promise(requestAnimationFrame);
          }
          return passed;
        }
        """;

    [Fact]
    public async Task Ten_thousand_followers_pass_once_each_in_a_small_dom_and_no_profile_loads()
    {
        await RunAsync("generate", "--users", "10001", "--follows", "10000");
        var expected = await Api.WalkAsync("users/1/followers?limit=200");
        await Page.SetViewportSizeAsync(500, 2400);
        await OpenAsync("user=1&list=followers");
        await ExpectTextAsync("10,000 followers");

        var passed = await Page.EvaluateAsync<string[]>(ScrollToTheEnd).WaitAsync(TimeSpan.FromMinutes(3));

        Assert.Equal(10_000, expected.Length);
        Assert.Equal(expected, passed);
        Assert.InRange(await Rows.CountAsync(), 1, 499);
        await Expect(Row(expected[0])).ToHaveCountAsync(0);
        await Page.EvaluateAsync("scrollTo(0, 0)");
        await Expect(Row(expected[0])).ToBeInViewportAsync();
        Assert.Empty(SectionRequests);
        Assert.All(Requests, url => Assert.StartsWith(Api.Server.ToString(), url));
    }

    [Theory]
    [InlineData(0, "The server cannot be reached")]
    [InlineData(429, "Wait 7 seconds")]
    [InlineData(503, "The server is unavailable")]
    public async Task A_failed_page_keeps_the_rows_and_a_retry_goes_on(int status, string message)
    {
        await RunAsync("generate", "--users", "61", "--follows", "60");
        await Page.RouteAsync(
            new Regex("cursor="),
            route =>
                status == 0
                    ? route.AbortAsync()
                    : route.FulfillAsync(new() { Status = status, Headers = [new("Retry-After", "7")] }),
            new() { Times = 1 }
        );
        await OpenAsync("user=1");
        await Rows.First.WaitForAsync();

        await Page.EvaluateAsync("scrollTo(0, 1e6)");
        await ExpectTextAsync(message);
        await Expect(Rows.Last).ToHaveAttributeAsync("aria-posinset", "50");
        await Button("Try again").ClickAsync();

        await ExpectTextAsync("That is everyone.");
        await Expect(Rows.Last).ToHaveAttributeAsync("aria-posinset", "60");
    }

    [Fact]
    public async Task The_arrow_keys_walk_past_the_rows_that_were_first_drawn()
    {
        await RunAsync("generate", "--users", "121", "--follows", "120");
        await OpenAsync("user=1");
        await Rows.First.Locator(".person").FocusAsync();

        foreach (
            var key in new[] { "PageDown", "PageDown", "PageDown", "PageDown", "ArrowDown", "ArrowDown", "ArrowUp" }
        )
        {
            await Page.Keyboard.PressAsync(key);
        }

        await Expect(Page.Locator("[aria-posinset='42'] .person")).ToBeFocusedAsync();
        await Expect(Page.Locator("[aria-posinset='42']")).ToBeInViewportAsync();
    }
}
