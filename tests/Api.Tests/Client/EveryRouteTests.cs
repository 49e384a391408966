using System.Text.RegularExpressions;
using Social.Api.Tests.OpenApi;
using Social.Client;
using static Social.Api.Tests.Client.ClientServer;

namespace Social.Api.Tests.Client;

public sealed class EveryRouteTests(ClientServer server) : ClientTest(server)
{
    [Fact]
    public async Task Every_route_has_a_call_that_works()
    {
        await UseUsersAsync();
        await UseFollowsAsync();
        await UseSuggestionsAsync();
        await UseBlocksAndMutesAsync();
        await UseEventsAsync();
        await UseFilesAsync();
        await UseModerationAsync();

        var operations = new Contract().Operations;
        var called = Wire.Drain().Select(request => OperationOf(request, operations));
        var uncalled = operations.Select(operation => operation.Id).Except(called).ToList();
        Assert.True(uncalled is [], $"Add a call to SocialClient, and use it here, for: {string.Join(", ", uncalled)}");
    }

    // As in routing, a fixed segment wins over a parameter.
    private static string OperationOf(string request, Operation[] operations) =>
        operations
            .Where(operation => Regex.IsMatch(request.Split('?')[0], PatternOf(operation)))
            .MinBy(operation => operation.Path.Count('{'))!
            .Id;

    private static string PatternOf(Operation operation) =>
        $"^{operation.Method} {Regex.Replace(operation.Path.Replace("/api/v1/", ""), "{[^}]+}", "[^/]+")}$";

    private static async Task<string> TextOf(Task<Stream> download)
    {
        using var reader = new StreamReader(await download);
        return await reader.ReadToEndAsync();
    }

    private static async Task<string> IdsOf(UserList list) => string.Join(' ', await list.Ids().ToListAsync());

    private async Task UseUsersAsync()
    {
        await Social.PutUserAsync("ann", new() { Handle = "ann" });
        await Social.PutUserAsync("bob", new() { Handle = "bob", Verified = true });
        await Social.PutUserAsync("cat", new() { Handle = "cat" });
        Assert.True((await Social.PatchUserAsync("cat", new() { Private = true, DisplayName = "Tabby" })).Private);
        Assert.True((await Social.GetUserAsync("@bob")).Verified);
        Assert.Equal("cat", (await Social.SearchUsers("tabby").SingleAsync()).Id);
        await Social.ForgetSectionAsync("ann", "karma");
    }

    private async Task UseFollowsAsync()
    {
        Assert.Equal(FollowState.Following, await Social.FollowAsync("ann", "bob"));
        Assert.Equal(FollowState.Requested, await Social.FollowAsync("ann", "cat"));
        var outcomes = await Social.ChangeRelationshipsAsync("bob", RelationshipAction.Follow, ["cat", "@nobody"]);
        Assert.Equal(["requested", ErrorCodes.UserNotFound], outcomes.Select(item => item.Outcome));
        Assert.Equal(
            ("bob ann", "cat"),
            (await IdsOf(Social.Requests("cat")), await IdsOf(Social.SentRequests("ann")))
        );

        await Social.AcceptRequestAsync("cat", "ann");
        await Social.RejectRequestAsync("cat", "bob");
        Assert.Equal(("ann", ""), (await IdsOf(Social.Followers("cat")), await IdsOf(Social.Requests("cat"))));
        Assert.Equal("cat bob", await IdsOf(Social.Following("ann")));

        await Social.RemoveFollowerAsync("cat", "ann");
        await Social.UnfollowAsync("ann", "bob");
        Assert.Empty(await Social.Following("ann").ToListAsync());
        Assert.Empty(await Social.Followers("bob").ToListAsync());
    }

    private async Task UseSuggestionsAsync()
    {
        var best = await Social.Suggestions("ann").Take(1).SingleAsync();
        await Social.DismissSuggestionAsync("ann", best.Id);
        Assert.NotEqual(best.Id, (await Social.Suggestions("ann").Take(1).SingleAsync()).Id);
    }

    private async Task UseBlocksAndMutesAsync()
    {
        var until = new DateTimeOffset(2099, 1, 1, 2, 0, 0, TimeSpan.FromHours(2));
        await Social.BlockAsync("ann", "bob");
        await Social.MuteAsync("ann", "cat", until);
        Assert.Equal("bob", (await Social.Blocks("ann").SingleAsync()).Id);
        Assert.Equal(until, (await Social.Mutes("ann").SingleAsync()).MutedUntil);
        var check = (await Social.GetRelationshipsAsync("bob", ["ann"])).Items.Single();
        Assert.Equal(
            new Relationship
            {
                Id = "ann",
                BlockedBy = true,
                MutedBy = false,
            },
            check
        );

        await Social.UnblockAsync("ann", "bob");
        await Social.UnmuteAsync("ann", "cat");
        Assert.Equal(("", ""), (await IdsOf(Social.Blocks("ann")), await IdsOf(Social.Mutes("ann"))));
    }

    private async Task UseEventsAsync()
    {
        using var deadline = new CancellationTokenSource(TimeSpan.FromSeconds(30));
        var events = await Social.Events("bob").ToListAsync();
        Assert.Equal([EventTypes.Unfollowed, EventTypes.Followed], events.Select(item => item.Type));
        Assert.True(events[1].Notify);

        var own = await Social.StreamEventsAsync("bob", after: events[1].Id).FirstAsync(deadline.Token);
        var blocks = Social.StreamAllEventsAsync(new() { Types = [EventTypes.Blocked] }, after: events[1].Id);
        var block = await blocks.FirstAsync(deadline.Token);
        Assert.Equal((events[0].Id, "ann", "bob"), (own.Id, block.User!.Id, block.Owner!.Id));

        WebhookStatus? webhook = null;
        await Eventually.TrueAsync(async () =>
            (webhook = (await Social.GetWebhooksAsync())[0]).LastSuccessAt is not null
        );
        Assert.Equal(("app", 2), (webhook!.Name, webhook.Types.Count));
    }

    private async Task UseFilesAsync()
    {
        Task<ImportReport> ImportAsync(ImportKind kind, string row) =>
            Social.ImportAsync(kind, FileOf($"a,b\n{row}\n"), new() { Columns = "from=a,to=b", Header = true });

        Assert.Equal(1, (await Social.ImportAsync(ImportKind.Users, FileOf("id,handle\ndan,dan\n"))).UsersCreated);
        Assert.Equal(1, (await ImportAsync(ImportKind.Requests, "dan,cat")).RequestsCreated);
        Assert.Equal(1, (await ImportAsync(ImportKind.Blocks, "dan,bob")).BlocksCreated);
        Assert.Equal(1, (await ImportAsync(ImportKind.Mutes, "dan,ann")).MutesCreated);
        var follows = await Social.ImportAsync(
            ImportKind.Follows,
            FileOf("follower,followee,date,status\nann,dan,01/02/2024,live\nann,cat,01/02/2024,over\n"),
            new()
            {
                Where = ["status=live"],
                Reverse = true,
                DateOrder = DateOrder.DayFirst,
            }
        );
        Assert.Equal((1, 1), (follows.FollowsCreated, follows.Filtered));
        Assert.Contains("dan follows ann since 2024-02-01", follows.ReadAs!.Sample[0]);

        Assert.Contains("\"id\":\"dan\"", await TextOf(Social.Followers("ann").ExportAsync(ExportFormat.Ndjson)));
        Assert.Contains("\"sentRequests\"", await TextOf(Social.ExportUserAsync("dan")));
        (UserList List, ImportKind Kind, string Outcome)[] lists =
        [
            (Social.Following("dan"), ImportKind.Follows, "following"),
            (Social.Blocks("dan"), ImportKind.Blocks, "done"),
            (Social.Mutes("dan"), ImportKind.Mutes, "done"),
        ];
        foreach (var (list, kind, outcome) in lists)
        {
            await using var file = await list.ExportAsync();
            var item = (await Social.ImportListAsync("cat", kind, file)).Items.Single();
            Assert.Equal((outcome, 2), (item.Outcome, item.Line));
        }
    }

    private async Task UseModerationAsync()
    {
        await Social.SuspendAsync("dan");
        Assert.True((await Social.GetUserAsync("dan")).Suspended);
        await Social.LiftSuspensionAsync("dan");
        Assert.False((await Social.GetUserAsync("dan")).Suspended);
        await Social.DeleteUserAsync("dan", inBackground: true);
        Assert.Equal(["respond-async"], Wire.Last!.Headers.GetValues("Prefer"));
        await RefusedAsync(ErrorCodes.UserNotFound, Social.GetUserAsync("dan"));
    }
}
