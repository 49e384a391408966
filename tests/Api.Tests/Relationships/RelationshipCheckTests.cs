using System.Text.Json;
using System.Text.Json.Nodes;
using Social.Api.Limits;
using Social.Domain.Users;

namespace Social.Api.Tests.Relationships;

public sealed class RelationshipCheckTests : ApiTest
{
    private const string Everyone =
        "ann,followed,fan,asked,asker,blocked,blocker,foe,muted,muter,ended,suspended,deleted,@STRANGER,no one,fan";

    [Fact]
    public async Task Each_edge_is_told_in_the_order_asked_and_only_admins_learn_who_blocks_or_mutes()
    {
        await AddCircleAsync();
        var path = $"users/ann/relationships?ids={Everyone}";
        foreach (var node in new[] { await ColdNodeAsync(), await ColdNodeAsync("Social:Cache:Enabled=false") })
        {
            var admins = await node.Api.Admin.GetAsync(path);
            var own = await node.Api.As("ann").GetAsync(path);

            Assert.Equal(
                "ann canSee, followed following canSee, fan followedBy canSee, asked requested, "
                    + "asker requestedBy canSee, blocked blocking, blocker blockedBy, foe blocking blockedBy, "
                    + "muted muting canSee, muter canSee mutedBy, ended canSee, suspended, stranger canSee, "
                    + "fan followedBy canSee",
                Describe(admins)
            );
            Assert.Equal("""["deleted","no one"]""", admins["missing"]);
            Assert.Equal(
                "ann canSee, followed following canSee, fan followedBy canSee, asked requested, "
                    + "asker requestedBy canSee, blocked blocking, muted muting canSee, muter canSee, ended canSee, "
                    + "stranger canSee, fan followedBy canSee",
                Describe(own)
            );
            Assert.Equal("""["blocker","foe","suspended","deleted","no one"]""", own["missing"]);
            Assert.All(own.Items, item => Assert.Equal(8, item.AsObject().Count));
        }
    }

    [Fact]
    public async Task A_write_shows_at_once_but_being_muted_does_not_even_change_the_tag()
    {
        const string Path = "users/me/relationships?ids=bob";
        await Cast.AddAsync("ann");
        await Cast.AddAsync("bob", new { @private = true });
        await Cast.FollowAsync("ann", "bob");
        var known = ("If-None-Match", (await As("ann").GetAsync(Path)).Headers["ETag"]);

        await Cast.MuteAsync("bob", "ann");
        Assert.Equal(304, (await As("ann").GetAsync(Path, known)).Status);

        await Cast.AcceptAsync("bob", "ann");
        Assert.Equal("bob following canSee", Describe(await As("ann").GetAsync(Path, known)));

        await Cast.SuspendAsync("ann");
        Assert.Equal("bob", Describe(await As("ann").GetAsync(Path)));
    }

    [Fact]
    public async Task A_thousand_of_the_longest_ids_take_three_statements_cold_and_none_warm()
    {
        // Escaped, each bar is three bytes long.
        var ids = Cast.Names("", 1000).Select(number => number.PadLeft(UserId.MaxLength, '|')).ToArray();
        await Cast.AddAsync("ann");
        await Cast.AddAsync(ids[^1], new { handle = "last" });
        var node = await ColdNodeAsync();
        var path = $"users/ann/relationships?ids={Uri.EscapeDataString(string.Join(',', ids))}";

        var cold = await node.Statements.DuringAsync(() => node.Api.Admin.GetAsync(path));
        var warm = await node.Statements.DuringAsync(() => node.Api.Admin.GetAsync(path));
        var answer = await node.Api.Admin.GetAsync(path);
        var tooMany = await Admin.GetAsync($"{path},one-more");
        var tooLong = await Admin.GetAsync($"users/ann/relationships?ids={new string('x', LongQuery.MostBytes)}");

        Assert.Equal((3, 0), (cold.Length, warm.Length));
        Assert.Equal(ids[^1..], answer.Ids);
        Assert.Equal(ids[..^1], answer.Json["missing"].Deserialize<string[]>());
        Assert.Equal("'ids' takes at most 1000 users, and has 1001.", tooMany.Detail);
        Assert.Equal((413, "too_large"), tooLong.Outcome);
        Assert.Equal((400, "invalid_parameter"), (await Admin.GetAsync("users/ann/relationships")).Outcome);
        Assert.Equal("""{"items":[],"missing":[]}""", (await Admin.GetAsync("users/ann/relationships?ids=")).Text);
    }

    [Fact]
    public async Task A_thousand_uuids_fit_into_a_request_over_http2()
    {
        await Cast.AddAsync("ann");
        var node = await StartNodeAsync(["Kestrel:EndpointDefaults:Protocols=Http2"]);
        using var http = new HttpClient(new SocketsHttpHandler { UseProxy = false })
        {
            BaseAddress = node.Api.Server,
            DefaultRequestVersion = new(2, 0),
            DefaultVersionPolicy = HttpVersionPolicy.RequestVersionExact,
            DefaultRequestHeaders = { Authorization = new("Bearer", TestTokens.Admin) },
        };
        var ids = Enumerable.Range(0, 1000).Select(_ => Guid.NewGuid());

        var answer = await http.GetStringAsync($"/api/v1/users/ann/relationships?ids={string.Join(',', ids)}");

        Assert.Equal(1000, JsonNode.Parse(answer)!["missing"]!.AsArray().Count);
    }

    private static string Describe(Reply checks) => string.Join(", ", checks.Items.Select(Describe));

    private static string Describe(JsonNode item)
    {
        var flags = item.AsObject().Where(member => member.Value!.GetValueKind() == JsonValueKind.True);
        return string.Join(' ', flags.Select(flag => flag.Key).Prepend((string)item["id"]!));
    }

    private async Task AddCircleAsync()
    {
        await Cast.AddAsync("ann", "followed", "fan", "asked", "asker", "blocked", "blocker", "foe");
        await Cast.AddAsync("muted", "muter", "ended", "suspended", "deleted", "stranger");
        await Cast.FollowAsync("ann", "followed", "suspended", "deleted");
        await Cast.FollowAsync("fan", "ann");
        foreach (var user in new[] { "ann", "followed", "asked" })
        {
            await Cast.EditAsync(user, new { @private = true });
        }

        await Cast.FollowAsync("ann", "asked");
        await Cast.FollowAsync("asker", "ann");
        await Cast.BlockAsync("ann", "blocked", "foe");
        await Cast.BlockAsync("blocker", "ann");
        await Cast.BlockAsync("foe", "ann");
        await Cast.MuteAsync("ann", "ended");
        await Cast.MuteAsync("ended", "ann");
        await Database.ExecuteAsync("UPDATE mutes SET until = now()");
        await Cast.MuteAsync("ann", "muted");
        await Cast.MuteAsync("muter", "ann");
        await Cast.SuspendAsync("suspended");
        await Cast.DeleteAsync("deleted");
    }
}
