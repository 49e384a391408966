using System.Text.RegularExpressions;

namespace Social.Api.Tests.Web;

public sealed class PageFileTests : ApiTest
{
    [Fact]
    public async Task Lasting_addresses_are_checked_again_and_all_that_they_name_is_kept_for_good()
    {
        var named = new List<string>();
        foreach (var path in new[] { "/", "/social-followers.js", "/social-followers.d.ts" })
        {
            var file = (await Api.GetAsync(path)).Expect(200);
            Assert.Equal("no-cache", file.Headers["Cache-Control"]);
            Assert.Equal(304, (await Api.GetAsync(path, ("If-None-Match", file.Headers["ETag"]))).Status);
            named.AddRange(Regex.Matches(file.Text, @"page/[0-9a-f]{16}/[\w/.-]+").Select(match => $"/{match}"));
        }

        Assert.Contains(named, path => path.EndsWith("/pop-up.js", StringComparison.Ordinal));
        foreach (var path in named)
        {
            Assert.Contains("immutable", (await Api.GetAsync(path)).Expect(200).Headers["Cache-Control"]);
        }

        // Another version's file is asked for again a few times. A module that 0.1.0 asks for is never ours.
        const string other = "/page/0123456789abcdef/profile/pop-up.js";
        var passedOn = (await Api.GetAsync(other)).Expect(302);
        Assert.Equal(("?hop=1", "no-store"), (passedOn.Headers["Location"], passedOn.Headers["Cache-Control"]));
        Assert.Equal("no-store", (await Api.GetAsync($"{other}?hop=4")).Expect(404).Headers["Cache-Control"]);
        Assert.Equal(404, (await Api.GetAsync("/list/view.js")).Status);
    }
}
