using System.Net;
using System.Text.Json.Nodes;
using Microsoft.Extensions.Configuration;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Options;
using Microsoft.Extensions.Time.Testing;
using Social.Client;
using Social.Domain;

namespace Social.Api.Tests.Client;

public sealed class ClientRequestTests(ClientServer server) : ClientTest(server)
{
    [Fact]
    public async Task Retries_wait_as_long_as_the_server_asks_and_otherwise_ever_longer()
    {
        var clock = new ScaledClock(0.001);
        var social = Connect(options => options.TimeProvider = clock);
        Wire.Next(Wire.Problem(429, "rate_limited", retryAfter: "7"));
        Wire.NextFails();
        Wire.Next(Wire.Answer(502, "<h1>Bad gateway</h1>", "text/html"));

        Assert.Equal("42", (await social.GetUserAsync("42")).Id);

        Assert.Equal(4, Wire.Count);
        Assert.Collection(
            clock.Waits.Select(wait => wait.TotalSeconds),
            asked => Assert.Equal(7, asked),
            second => Assert.InRange(second, 0.25, 0.5),
            third => Assert.InRange(third, 0.5, 1)
        );
    }

    [Fact]
    public async Task A_refusal_a_long_wait_and_the_last_retry_throw_with_their_code()
    {
        var missing = await RefusedAsync(ErrorCodes.UserNotFound, Social.GetUserAsync("@nobody"));
        Assert.Equal(HttpStatusCode.NotFound, missing.StatusCode);
        Assert.Contains("@nobody", missing.Message);
        Assert.Single(Wire.Drain());

        Wire.Next(Wire.Problem(429, "rate_limited", retryAfter: "3600"));
        var limited = await RefusedAsync(ErrorCodes.RateLimited, Social.GetUserAsync("42"));
        Assert.Equal(TimeSpan.FromHours(1), limited.RetryAfter);
        Assert.Single(Wire.Drain());

        Wire.Next(Wire.Problem(503, "unavailable"));
        Wire.Next(Wire.Problem(503, "a_later_code"));
        await RefusedAsync("a_later_code", Connect(options => options.MaxRetries = 1).GetUserAsync("42"));
    }

    [Theory]
    [InlineData(200, "<h1>Another site</h1>", "text/html")]
    [InlineData(202, "<h1>Another site</h1>", "text/html")]
    [InlineData(200, "{}", "application/json")]
    [InlineData(200, """{"id": 1, "state": "fine", "items": 2, "rows": "many"}""", "application/json")]
    public async Task A_success_that_is_not_Socials_is_an_unexpected_answer(int status, string body, string type)
    {
        Func<Task>[] calls =
        [
            () => Social.BlockAsync("a", "b"),
            () => Social.DeleteUserAsync("a"),
            () => Social.FollowAsync("a", "b"),
            () => Social.ChangeRelationshipsAsync("a", RelationshipAction.Block, ["b"]),
            () => Social.GetUserAsync("a"),
            () => Social.GetUsersAsync(["a"]),
            () => Social.GetRelationshipsAsync("a", ["b"]),
            () => Social.Followers("a").GetPageAsync(),
            () => Social.Followers("a").ExportAsync(),
            () => Social.Suggestions("a").ToListAsync().AsTask(),
            () => Social.DismissSuggestionAsync("a", "b"),
            () => Social.ExportUserAsync("a"),
            () => Social.ImportAsync(ImportKind.Follows, Stream.Null),
            () => Social.ImportListAsync("a", ImportKind.Follows, Stream.Null),
            () => Social.GetWebhooksAsync(),
            () => Social.GetStreamPositionAsync(),
        ];
        foreach (var call in calls)
        {
            Wire.Next(Wire.Answer(status, body, type));
            await RefusedAsync(ErrorCodes.UnexpectedAnswer, call());
        }
    }

    [Theory]
    [InlineData("hello")]
    [InlineData("[1]")]
    [InlineData("{}")]
    public async Task Another_programs_event_stream_is_an_unexpected_answer(string data)
    {
        Wire.Next(Wire.Answer(200, $"data: {data}\n\n", "text/event-stream"));

        await RefusedAsync(ErrorCodes.UnexpectedAnswer, Social.StreamAllEventsAsync().FirstAsync().AsTask());
    }

    [Fact]
    public async Task A_request_is_sent_again_after_a_time_out()
    {
        var social = Connect(options =>
            (options.Timeout, options.TimeProvider) = (TimeSpan.FromMilliseconds(200), new ScaledClock(0.001))
        );
        var givenUp = Wire.NextHangs();
        Wire.Next(new HttpResponseMessage(HttpStatusCode.NoContent));

        await social.UnblockAsync("a", "b");

        await givenUp;
        Assert.Equal(["DELETE users/a/blocks/b", "DELETE users/a/blocks/b"], Wire.Drain());
    }

    [Fact]
    public void Every_code_and_event_type_of_the_server_has_a_constant()
    {
        static IEnumerable<object?> Constants(Type type) => type.GetFields().Select(field => field.GetValue(null));

        var codes = Enum.GetValues<Refusal>().Select(Api.Http.Problem.CodeOf).Append("internal");
        Assert.Empty(codes.Except(Constants(typeof(ErrorCodes))));
        Assert.Empty(
            Enum.GetValues<Api.Events.AdminEventType>().Select(Option.Name).Except(Constants(typeof(EventTypes)))
        );
    }

    [Fact]
    public async Task A_time_out_is_told_from_a_cancellation_which_also_ends_a_wait()
    {
        var hasty = Connect(options => (options.Timeout, options.MaxRetries) = (TimeSpan.FromMilliseconds(20), 0));
        var givenUp = Wire.NextHangs();
        await Assert.ThrowsAsync<TimeoutException>(() => hasty.GetUserAsync("42"));
        await givenUp;

        using var cancel = new CancellationTokenSource();
        Wire.Next(Wire.Problem(503, "unavailable", retryAfter: "30"));
        var waiting = Connect(options => options.TimeProvider = new FakeTimeProvider())
            .UnfollowAsync("42", "f001", cancel.Token);
        await cancel.CancelAsync();
        await Assert.ThrowsAnyAsync<OperationCanceledException>(() => waiting);
        Assert.Equal(2, Wire.Count);
    }

    [Fact]
    public async Task A_file_is_sent_again_from_where_it_stood_unless_it_cannot_seek()
    {
        var social = Connect(options => options.TimeProvider = new ScaledClock(0.001));
        using var file = ClientServer.FileOf("skipped\nfollower,followee\nf001,f002\n");
        file.Position = "skipped\n".Length;
        Wire.Next(Wire.Problem(503, "unavailable"));
        var report = await social.ImportAsync(ImportKind.Follows, file, new() { DryRun = true });
        Assert.Equal((1, 2, true), (report.FollowsCreated, Wire.Drain().Length, file.CanRead));

        var forward = System.IO.Pipelines.PipeReader.Create(file).AsStream();
        Wire.Next(Wire.Problem(503, "unavailable"));
        await RefusedAsync(ErrorCodes.Unavailable, social.ImportAsync(ImportKind.Follows, forward));
        Assert.Equal(1, Wire.Count);
    }

    [Fact]
    public async Task A_patch_sends_only_what_was_set()
    {
        var data = new UserData
        {
            Handle = "shy",
            Private = true,
            ListVisibility = ListVisibility.Owner,
            AvatarUrl = "https://example.org/shy.png",
            About = new() { Bio = "Old", Location = "Reeds" },
            Links = [new() { Label = "Home", Url = "https://example.org/" }],
            Attributes = new() { ["Kept"] = 1, ["gone"] = 2 },
        };
        await Social.PutUserAsync("shy", data);
        var patch = new UserPatch
        {
            DisplayName = "Shy One",
            AvatarUrl = null,
            Private = null,
            Bio = null,
            Attributes = new() { ["gone"] = null },
        };

        var user = await Social.PatchUserAsync("shy", patch);

        Assert.Equal(
            """{"about":{"bio":null},"displayName":"Shy One","avatarUrl":null,"attributes":{"gone":null}}""",
            await Wire.Last!.Content!.ReadAsStringAsync()
        );
        Assert.Equal(("Shy One", null, true), (user.DisplayName, user.AvatarUrl, user.Private));
        Assert.Equal(new About { Location = "Reeds" }, await user.Profile.About);
        Assert.Equal(data.Links, await user.Profile.Links);
        Assert.Equal("""{"Kept":1}""", (await user.Profile.Attributes)!.ToJsonString());
        Assert.Equal(ListVisibility.Owner, (await user.Profile.Settings)!.ListVisibility);
    }

    [Fact]
    public async Task Ids_with_signs_work_in_paths_queries_and_tokens()
    {
        const string One = "auth0|a+b@example.org";
        const string Other = "urn:x:c+d==";
        await Social.PutUserAsync(One, new() { Handle = "signs1" });
        await Social.PutUserAsync(Other, new() { Handle = "signs2" });

        await Social.As(One).FollowAsync("me", Other);

        var follower = await Social.Followers(Other).SingleAsync();
        Assert.Equal((One, 1), (follower.Id, (await follower.Profile.Counts)!.Following));
        Assert.Equal([One, Other], (await Social.GetUsersAsync(["@Signs1", Other])).Items.Select(user => user.Id));
    }

    [Theory]
    [InlineData("..")]
    [InlineData(".")]
    [InlineData("")]
    [InlineData("../../f001")]
    public async Task A_name_that_would_lead_to_another_route_is_never_sent(string name)
    {
        await Assert.ThrowsAsync<ArgumentException>(() => Social.UnfollowAsync("nobody", name));
        await Assert.ThrowsAsync<ArgumentException>(() => Social.GetUsersAsync([$"{name},42"]));
        Assert.Empty(Wire.Drain());
    }

    [Theory]
    [InlineData("/social")]
    [InlineData("/social/")]
    public async Task A_path_prefix_is_kept_and_unknown_members_are_passed_over(string prefix)
    {
        const string Later = """
            {"id": "7", "handle": "ann", "mood": [1], "viewer": {"following": true, "admires": {}},
             "profile": {"counts": {"followers": 2, "posts": 9}, "aura": 1}, "omitted": {"soul": "a_later_reason"}}
            """;
        Wire.Next(Wire.Answer(200, Later));

        var user = await Connect(options => options.Url = new(Server.Url, prefix)).GetUserAsync("7");

        Assert.Equal("/social/api/v1/users/7", Wire.Last!.RequestUri!.PathAndQuery);
        Assert.Equal((true, 2), (user.Viewer!.Following, (await user.Profile.Counts)!.Followers));
    }

    [Fact]
    public async Task Tokens_say_who_calls_and_are_renewed_before_they_end()
    {
        var life = TimeSpan.FromMinutes(5);
        var provided = Connect(options => options.TokenProvider = _ => new(TestTokens.For("f003")));
        Assert.Equal("f001", (await Social.WithToken(Social.CreateToken("f001", life)).GetUserAsync("me")).Id);
        Assert.Equal("f003", (await provided.GetUserAsync("me")).Id);
        Assert.Empty(await Social.WithToken(Social.CreateAdminToken(life)).Blocks("42").ToListAsync());
        await RefusedAsync(ErrorCodes.Forbidden, Social.As("f001").Blocks("42").GetPageAsync());
        await RefusedAsync(ErrorCodes.Unauthenticated, Social.WithToken(null).GetUserAsync("me"));
        Assert.Throws<InvalidOperationException>(() => Connect(options => options.SigningKey = null).As("42"));

        var clock = new FakeTimeProvider(DateTimeOffset.UtcNow.AddHours(-2));
        var social = Connect(options => (options.TimeProvider, options.Audience) = (clock, "social")).As("42");
        await RefusedAsync(ErrorCodes.Unauthenticated, social.GetUserAsync("me"));
        clock.Advance(TimeSpan.FromHours(2));
        Assert.Equal("42", (await social.GetUserAsync("me")).Id);
        var claims = Wire.Last!.Headers.Authorization!.Parameter!.Split('.')[1];
        Assert.Equal("social", (string?)JsonNode.Parse(System.Buffers.Text.Base64Url.DecodeFromChars(claims))!["aud"]);
    }

    [Fact]
    public async Task The_container_makes_one_client_from_configuration_and_names_a_wrong_option()
    {
        ServiceProvider Build(string key)
        {
            var settings = new ConfigurationBuilder().AddCommandLine([$"Url={Server.Url}", $"SigningKey={key}"]);
            var services = new ServiceCollection();
            services.AddSocialClient(settings.Build());
            return services.BuildServiceProvider();
        }

        using var right = Build(TestTokens.Key);
        using var wrong = Build("short");

        Assert.Same(right.GetRequiredService<SocialClient>(), right.GetRequiredService<SocialClient>());
        Assert.Equal("42", (await right.GetRequiredService<SocialClient>().As("42").GetUserAsync("me")).Id);
        var error = Assert.Throws<OptionsValidationException>(wrong.GetRequiredService<IStartupValidator>().Validate);
        Assert.Contains("SigningKey must be at least 32 bytes", error.Message);
        Assert.Contains("Url must be", Assert.Throws<ArgumentException>(() => new SocialClient(new())).Message);
    }
}
