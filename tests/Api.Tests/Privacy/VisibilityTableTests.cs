using System.Text.Json.Nodes;
using Microsoft.AspNetCore.Routing;
using Microsoft.Extensions.DependencyInjection;

namespace Social.Api.Tests.Privacy;

/// <summary>Every viewer, against every combination of settings, on every read route.</summary>
public sealed class VisibilityTableTests : ApiTest
{
    private static readonly string[] Viewers =
    [
        "anonymous",
        "stranger",
        "requester",
        "follower",
        "removed",
        "blocked",
        "blocker",
        "owner",
        "admin",
    ];

    [Fact]
    public void Every_read_route_has_a_row() =>
        Assert.Equal(
            Node.Services.GetRequiredService<EndpointDataSource>()
                .Endpoints.OfType<RouteEndpoint>()
                .Where(route => route.Metadata.GetMetadata<HttpMethodMetadata>()?.HttpMethods.Contains("GET") != false)
                .Select(route => route.RoutePattern.RawText!)
                .Where(pattern => pattern.StartsWith("/api/", StringComparison.Ordinal))
                .Order(),
            ReadRoutes.All.Select(route => $"/api/v1/{route.Pattern}").Distinct().Order()
        );

    [Theory]
    [InlineData("cold")]
    [InlineData("warm")]
    [InlineData("off")]
    public async Task Each_viewer_gets_what_the_contract_allows_and_no_more(string caches)
    {
        await Cast.AddAsync("hub", "fan", "stranger", "requester", "follower", "removed", "blocked", "blocker");
        var node = await StartNodeAsync([$"Social:Cache:Enabled={caches != "off"}"]);
        foreach (
            var owner in from closed in new[] { false, true }
            from lists in new[] { "everyone", "followers", "owner" }
            from hidden in new[] { false, true }
            select new Owner(closed, lists, hidden)
        )
        {
            await AddAsync(node.Api, owner);
            await AssertChecksAgreeAsync(node.Api, owner, viewer => Expected(Guard.Batch, viewer, owner));
            foreach (var route in ReadRoutes.All)
            {
                // The owner's ETag and cursor must not get anyone else further.
                var path = string.Format(null, route.Path, owner.Id);
                var (_, own) = await ReadAsync(node.Api.As(owner.Id), path);
                path +=
                    route.Guard == Guard.Lists && own?["nextCursor"] is { } cursor && owner.Hidden
                        ? $"&cursor={cursor}"
                        : "";
                foreach (var viewer in Viewers)
                {
                    if (caches == "cold")
                    {
                        node.EmptyCaches();
                    }

                    var api = ClientOf(viewer, node.Api, owner);
                    var (status, body) = await ReadAsync(api, path);
                    Assert.Equal(
                        $"{viewer} {path}: {Expected(route.Guard, viewer, owner)}",
                        $"{viewer} {path}: {Describe(route.Guard, status, body, owner)}"
                    );
                    Assert.True(status == 200 || status == (await api.GetAsync(path, ("If-None-Match", "*"))).Status);
                }
            }
        }
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public async Task A_suspended_owner_exists_only_for_themself_and_admins(bool cached)
    {
        var (api, owners) = await AddOwnersAsync(cached);
        foreach (var owner in owners)
        {
            await new Cast(api).SuspendAsync(owner.Id);
            await AssertChecksAgreeAsync(api, owner, viewer =>
                Expected(Guard.Batch, viewer == "owner" ? viewer : "blocked", owner)
            );
            foreach (var route in ReadRoutes.All)
            {
                var path = string.Format(null, route.Path, owner.Id);
                foreach (var viewer in Viewers)
                {
                    var (status, body) = await ReadAsync(ClientOf(viewer, api, owner), path);
                    Assert.Equal(
                        $"{viewer} {path}: {ExpectedOfSuspended(route, viewer, owner)}",
                        $"{viewer} {path}: {Describe(route.Guard, status, body, owner)}"
                    );
                }
            }
        }
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public async Task A_suspended_viewer_reads_as_a_stranger_and_their_blocks_hold(bool cached)
    {
        var (api, owners) = await AddOwnersAsync(cached);
        var readsAs = new Dictionary<string, string>
        {
            ["follower"] = "stranger",
            ["requester"] = "stranger",
            ["blocked"] = "blocked",
            ["blocker"] = "blocker",
        };
        foreach (var (viewer, role) in readsAs)
        {
            await new Cast(api).SuspendAsync(viewer);
            foreach (var (owner, route) in owners.SelectMany(_ => ReadRoutes.All, (owner, route) => (owner, route)))
            {
                var path = string.Format(null, route.Path, owner.Id);
                var (status, body) = await ReadAsync(api.As(viewer), path);
                Assert.Equal(
                    $"{viewer} {path}: {Expected(route.Guard, role, owner)}",
                    $"{viewer} {path}: {Describe(route.Guard, status, body, owner)}"
                );
            }
        }
    }

    [Fact]
    public async Task With_sign_in_required_a_suspended_user_reads_only_their_own()
    {
        await Cast.AddAsync("ann", "bob", "hub");
        await Cast.SuspendAsync("ann");
        var ann = (await StartNodeAsync(["Social:Auth:RequireSignIn=true"])).Api.As("ann");

        foreach (var route in ReadRoutes.All.Where(route => route.Guard != Guard.Admin))
        {
            var (own, _) = await ReadAsync(ann, string.Format(null, route.Path, "ann"));
            var (_, other) = await ReadAsync(ann, string.Format(null, route.Path, "bob"));

            Assert.Equal((route.Guard == Guard.Listing ? 403 : 200, "suspended"), (own, (string?)other?["code"]));
        }
    }

    [Fact]
    public async Task With_sign_in_required_no_read_route_answers_without_a_user()
    {
        await Cast.AddAsync("ann", "hub");
        var api = (await StartNodeAsync(["Social:Auth:RequireSignIn=true"])).Api;

        foreach (var route in ReadRoutes.All)
        {
            var path = string.Format(null, route.Path, "ann");

            Assert.Equal((200, 401), ((await ReadAsync(api.Admin, path)).Status, (await ReadAsync(api, path)).Status));
            Assert.Equal(
                route.Guard == Guard.Admin ? (403, 403) : (200, 401),
                ((await ReadAsync(api.As("ann"), path)).Status, (await ReadAsync(api.As("ghost"), path)).Status)
            );
        }

        Assert.Equal(201, (await api.As("ghost").PutAsync("users/me", new { handle = "ghost" })).Status);
    }

    [Fact]
    public async Task A_hidden_list_does_not_look_empty()
    {
        await Cast.AddAsync("open");
        await Cast.AddAsync("hidden", new { listVisibility = "owner" });

        Assert.Equal("""{"items":[],"nextCursor":null}""", (await Api.GetAsync("users/open/followers")).Text);
        Assert.Equal((403, "list_hidden"), (await Api.GetAsync("users/hidden/followers")).Outcome);
    }

    /// <summary>A check says of each viewer what that viewer gets by looking the owner up.</summary>
    private static async Task AssertChecksAgreeAsync(ApiClient api, Owner owner, Func<string, string> lookUpOf)
    {
        foreach (var viewer in Viewers.Except(["anonymous", "admin"]))
        {
            var path = $"users/{(viewer == "owner" ? owner.Id : viewer)}/relationships?ids={owner.Id}";
            var own = (await ClientOf(viewer, api, owner).GetAsync(path)).Items.SingleOrDefault();
            var admins = (await api.Admin.GetAsync(path)).Items.Single();

            var canSee = lookUpOf(viewer).Contains("about");
            bool? ownCanSee = lookUpOf(viewer) == "absent" ? null : canSee;
            Assert.Equal((path, ownCanSee, canSee), (path, (bool?)own?["canSee"], (bool)admins["canSee"]!));
        }
    }

    private static ApiClient ClientOf(string viewer, ApiClient server, Owner owner) =>
        viewer switch
        {
            "anonymous" => server,
            "admin" => server.Admin,
            "owner" => server.As(owner.Id),
            _ => server.As(viewer),
        };

    private static string ExpectedOfSuspended(ReadRoute route, string viewer, Owner owner)
    {
        // No list of edges has them, whoever asks.
        if (route.Path.StartsWith("users/hub/", StringComparison.Ordinal))
        {
            return "absent";
        }

        // To the others they do not exist, just as a blocker does not to the blocked.
        var isAskedToSignIn = viewer == "anonymous" && route.Guard is Guard.Owner or Guard.Admin;
        return Expected(route.Guard, viewer is "owner" or "admin" || isAskedToSignIn ? viewer : "blocked", owner);
    }

    private static string Expected(Guard guard, string viewer, Owner owner)
    {
        var all = viewer is "owner" or "admin";
        var profile = all || viewer == "follower" || (!owner.Private && viewer != "blocker");
        var counts = all || (!owner.Hidden && viewer != "blocker");
        var lists = all || (viewer == "follower" ? owner.Lists != "owner" : profile && owner.Lists == "everyone");
        return (guard, viewer) switch
        {
            (Guard.Owner or Guard.Admin, "anonymous") => "401 unauthenticated",
            (Guard.Admin, _) => viewer == "admin" ? "200" : "403 forbidden",
            (Guard.Batch or Guard.Listing, "blocked") or (Guard.Listing, "blocker") => "absent",
            (_, "blocked") => "404 user_not_found",
            (Guard.Owner, _) => all ? "200" : "403 forbidden",
            (Guard.Lists, _) => !lists ? "403 list_hidden"
            : counts ? "200 total"
            : "200",
            _ => string.Join(
                ' ',
                new[]
                {
                    (profile, "about links attributes"),
                    (counts, "counts"),
                    (lists, counts ? "knownFollowers+count" : "knownFollowers"),
                    (lists && counts, "insights"),
                    (all, "settings"),
                }
                    .Where(section => section.Item1)
                    .Select(section => section.Item2)
            ),
        };
    }

    private static string Describe(Guard guard, int status, JsonNode? body, Owner owner)
    {
        if (status != 200 || guard >= Guard.Lists)
        {
            return $"{status} {body?["code"]}{(body?["total"] is null ? "" : "total")}".TrimEnd();
        }

        if (
            (
                guard == Guard.OneUser
                    ? body
                    : body!["items"]!.AsArray().SingleOrDefault(item => (string?)item!["id"] == owner.Id)
            )
            is not { } user
        )
        {
            return "absent";
        }

        var sections = user["profile"]!.AsObject();
        Assert.Equal(
            7,
            sections.Count + (user["omitted"]?.AsObject().Count(omitted => (string?)omitted.Value == "hidden") ?? 0)
        );
        return string.Join(
            ' ',
            sections.Select(section =>
                section.Key == "knownFollowers" && section.Value!["count"] is not null
                    ? "knownFollowers+count"
                    : section.Key
            )
        );
    }

    // A stream's body has no end, so only JSON is read.
    private static async Task<(int Status, JsonNode? Body)> ReadAsync(ApiClient api, string path)
    {
        using var response = await api.OpenAsync(HttpMethod.Get, path, null);
        var isJson =
            response.Content.Headers.ContentType?.MediaType is "application/json" or "application/problem+json";
        return ((int)response.StatusCode, isJson ? JsonNode.Parse(await response.Content.ReadAsStringAsync()) : null);
    }

    private static async Task AddAsync(ApiClient api, Owner owner)
    {
        var cast = new Cast(api);
        await cast.AddAsync(owner.Id, new { about = new { bio = "secret" } });
        await Task.WhenAll(
            new[] { "fan", "follower", "removed", "blocked", "blocker" }.Select(follower =>
                cast.FollowAsync(follower, owner.Id)
            )
        );
        await cast.FollowAsync(owner.Id, "hub", "fan");
        await cast.EditAsync(
            owner.Id,
            new
            {
                @private = owner.Private,
                listVisibility = owner.Lists,
                hideCounts = owner.Hidden,
            }
        );
        await cast.FollowAsync("requester", owner.Private ? [owner.Id] : []);

        // These three read while they still follow, and lose the right afterwards.
        await Task.WhenAll(
            from viewer in new[] { "removed", "blocked", "blocker" }
            from route in ReadRoutes.All
            select ReadAsync(api.As(viewer), string.Format(null, route.Path, owner.Id))
        );
        (await api.As(owner.Id).DeleteAsync("users/me/followers/removed")).Expect(204);
        await cast.BlockAsync(owner.Id, "blocked");
        await cast.BlockAsync("blocker", owner.Id);
    }

    private async Task<(ApiClient Api, Owner[] Owners)> AddOwnersAsync(bool cached)
    {
        await Cast.AddAsync("hub", "fan", "stranger", "requester", "follower", "removed", "blocked", "blocker");
        var api = (await StartNodeAsync([$"Social:Cache:Enabled={cached}"])).Api;
        Owner[] owners =
        [
            new(Private: false, "followers", Hidden: false),
            new(Private: true, "everyone", Hidden: false),
        ];
        foreach (var owner in owners)
        {
            await AddAsync(api, owner);
        }

        return (api, owners);
    }

    private sealed record Owner(bool Private, string Lists, bool Hidden)
    {
        public string Id => $"{Private}-{Lists}-{Hidden}";
    }
}
