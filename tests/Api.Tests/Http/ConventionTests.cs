namespace Social.Api.Tests.Http;

public sealed class ConventionTests : ApiTest
{
    [Theory]
    [InlineData("users/ann?include=counts")]
    [InlineData("users?ids=ann&include=counts")]
    [InlineData("users?q=ann&include=counts")]
    [InlineData("users/ann/followers")]
    public async Task An_etag_holds_until_the_answer_changes(string path)
    {
        await Cast.AddAsync("ann", "bob");
        var first = await Api.GetAsync(path);
        var known = ("If-None-Match", $"\"other\", W/{first.Headers["ETag"]}");

        var unchanged = await Api.GetAsync(path, known);
        await Cast.FollowAsync("bob", "ann");

        Assert.Equal((304, "", first.Headers["ETag"]), (unchanged.Status, unchanged.Text, unchanged.Headers["ETag"]));
        Assert.Equal(200, (await Api.GetAsync(path, known)).Status);
        Assert.Contains("Authorization", first.Headers["Vary"]);
        Assert.Equal("private, no-cache", (await As("bob").GetAsync(path)).Headers["Cache-Control"]);
    }

    [Fact]
    public async Task A_time_is_read_in_any_iso_spelling_and_in_no_other()
    {
        await Cast.AddAsync("ann");
        await Cast.AddFollowersAsync("ann", "f", 1);
        await Database.ExecuteAsync("UPDATE follows SET at = '2024-03-10T00:00:00.123456Z'");
        (string Time, string Outcome)[] cases =
        [
            ("2024-03-10T00:00:00.123456000Z", "1"),
            ("2024-03-10T00:00:00.123456789Z", "0"),
            ("2024-03-10T02:00:00%2B02", "1"),
            ("2024-03-10T02:00:01+02", "0"),
            ("2024-03-09t19:00:01-0500", "0"),
            ("2024-03-10T00:00:00,5Z", "0"),
            ("20240310T000000Z", "1"),
            ("20240310T000001Z", "0"),
            ("1710028800", "invalid_parameter"),
            ("10 March 2024", "invalid_parameter"),
            ("2024-03-10%00", "invalid_parameter"),
        ];
        foreach (var (time, outcome) in cases)
        {
            var reply = await Api.GetAsync($"users/ann/followers?since={time}");

            Assert.Equal((time, outcome), (time, reply.Outcome.Code ?? $"{reply.Items.Length}"));
        }
    }

    [Fact]
    public async Task Links_lead_on_under_a_prefix_whether_or_not_the_proxy_names_it()
    {
        await Cast.AddAsync("ann");
        await Cast.AddFollowersAsync("ann", "f", 2);
        var admin = (await StartNodeAsync(["Social:TrustedProxies=127.0.0.1"])).Api.Admin;
        const string Outside = "https://example.org/social/api/v1/";
        static string Resolve(string asked, string reference) =>
            new Uri(new Uri(Outside + asked), reference).AbsoluteUri;

        foreach (var headers in new (string, string)[][] { [], [("X-Forwarded-Prefix", "/social")] })
        {
            foreach (
                var list in new[]
                {
                    "users/ann/followers?limit=1",
                    "users/ann/followers/ids/?limit=1",
                    "users?q=f&limit=1",
                }
            )
            {
                var page = await admin.GetAsync(list, headers);

                Assert.Equal(
                    $"{Outside}{list}&cursor={page.NextCursor}",
                    Resolve(list, page.Headers["Link"].Split('<', '>')[1])
                );
            }

            var user = $"users/new{headers.Length}";
            var created = await admin.SendAsync(HttpMethod.Put, user, new { handle = $"new{headers.Length}" }, headers);
            Assert.Equal(Outside + user, Resolve(user, created.Headers["Location"]));
        }
    }

    [Fact]
    public async Task What_a_page_on_another_origin_reads_is_never_cached_without_its_cors_headers()
    {
        await Cast.AddAsync("ann");
        var api = (await StartNodeAsync(["Social:Cors:Origins=https://one.example"])).Api;
        string[] paths =
        [
            "/page/settings.json",
            "/page/caller",
            "/social-followers.js",
            "/swagger/v1/swagger.json",
            "users/ann",
            "users/nobody",
        ];
        foreach (var path in paths)
        {
            foreach (
                var reply in new[]
                {
                    await api.GetAsync(path),
                    await api.GetAsync(path, ("Origin", "https://one.example")),
                }
            )
            {
                var vary = reply.Headers.GetValueOrDefault("Vary");
                var control = reply.Headers.GetValueOrDefault("Cache-Control");

                Assert.Matches("no-store|no-cache .*Origin", $"{path} {control} {vary}");
            }
        }
    }

    [Fact]
    public async Task Errors_are_problem_details()
    {
        var missing = await Api.GetAsync("users/nobody");

        Assert.Equal("application/problem+json", missing.Headers["Content-Type"]);
        Assert.Equal(
            """{"status":404,"code":"user_not_found","detail":"There is no user \u0027nobody\u0027.","type":"about:"""
                + """blank","title":"Not Found"}""",
            missing.Text
        );
        Assert.Equal((404, "not_found"), (await Api.GetAsync("nothing")).Outcome);
        Assert.Equal((405, "method_not_allowed"), (await Api.PostAsync("users/ann", "{}")).Outcome);
        Assert.Equal((400, "invalid_parameter"), (await Api.GetAsync("users")).Outcome);
    }

    [Fact]
    public async Task Health_routes_and_swagger_ui_answer()
    {
        var api = (await ColdNodeAsync()).Api;

        Assert.Equal(200, (await api.GetAsync("/health/live")).Status);
        Assert.Equal(200, (await api.GetAsync("/health/ready")).Status);
        Assert.Contains("swagger-ui", (await api.GetAsync("/swagger/index.html")).Text);
        Assert.Equal(
            "\"bearer\"",
            (await api.GetAsync("/swagger/v1/swagger.json"))["components.securitySchemes.bearer.scheme"]
        );
    }

    [Fact]
    public async Task Diagnostics_report_statements_and_cache_hits()
    {
        await Cast.AddAsync("ann");
        var api = (await ColdNodeAsync("Social:Diagnostics=true")).Api;

        Assert.Matches(
            """^sql;desc="2";dur=[\d.]+, cache;desc="0", total;dur=[\d.]+$""",
            (await api.GetAsync("users/ann?include=about")).Headers["Server-Timing"]
        );
        Assert.Matches(
            """^sql;desc="0";dur=0.0, cache;desc="2",""",
            (await api.GetAsync("users/ann?include=about")).Headers["Server-Timing"]
        );
        Assert.DoesNotContain("Server-Timing", (await Api.GetAsync("users/ann")).Headers.Keys);
    }

    [Fact]
    public async Task Only_configured_origins_may_call_from_a_browser()
    {
        var api = (await StartNodeAsync(["Social:Cors:Origins=https://one.example, https://two.example/"])).Api;
        static async Task<string?> AllowedAsync(ApiClient server, string origin) =>
            (await server.GetAsync("users/nobody", ("Origin", origin))).Headers.GetValueOrDefault(
                "Access-Control-Allow-Origin"
            );

        Assert.Equal("https://two.example", await AllowedAsync(api, "https://two.example"));
        Assert.Null(await AllowedAsync(api, "https://three.example"));
        Assert.Null(await AllowedAsync(Api, "https://two.example"));
    }
}
