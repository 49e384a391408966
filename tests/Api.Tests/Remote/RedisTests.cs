using Microsoft.AspNetCore.Http;

namespace Social.Api.Tests.Remote;

public sealed class RedisTests : RemoteTest
{
    private TestRedis redis = null!;

    public override async ValueTask InitializeAsync()
    {
        await base.InitializeAsync();
        redis = Own(await TestRedis.StartAsync());
    }

    [Fact]
    public async Task A_second_node_makes_no_call_and_gets_the_types_as_they_were()
    {
        const string Value = """{"n":1.50,"big":12345678901234567890123,"s":"7","b":false,"a":[null,{}]}""";
        Other.Before = context => context.Response.WriteAsync($$"""{"ann": {{Value}}}""");
        var first = await (await WithRedisAsync()).GetAsync("users?ids=ann,bob&include=karma");
        await Eventually.TrueAsync(async () => await redis.CountAsync() == 2);

        var second = await (await WithRedisAsync()).GetAsync("users?ids=ann,bob&include=karma");

        Assert.Contains($"\"karma\":{Value}", second.Text);
        Assert.Equal((first.Text, 1), (second.Text, Other.Calls.Count));
    }

    [Fact]
    public async Task A_life_counts_from_the_fetch_through_both_tiers()
    {
        await KarmaAsync(await WithRedisAsync());
        var second = await WithRedisAsync();

        Advance(TimeSpan.FromMinutes(4));
        Assert.Equal("1", await KarmaAsync(second));
        Advance(TimeSpan.FromMinutes(1));
        Assert.Equal("2", await KarmaAsync(second));
    }

    [Fact]
    public async Task A_fetch_that_began_before_a_change_cannot_put_the_old_value_back()
    {
        var api = await WithRedisAsync();
        var release = new TaskCompletionSource();
        Other.Before = _ => release.Task;
        var slow = KarmaAsync(api);
        await Eventually.TrueAsync(() => Task.FromResult(!Other.Calls.IsEmpty));

        (await api.Admin.DeleteAsync("users/ann/sections/karma")).Expect(204);
        release.SetResult();
        await slow;
        await Eventually.TrueAsync(async () => await redis.CountAsync() == 1);

        Assert.Equal("2", await KarmaAsync(await WithRedisAsync()));
    }

    [Fact]
    public async Task Forgetting_a_section_or_deleting_a_user_empties_redis_and_a_new_user_of_that_id_starts_afresh()
    {
        var api = await WithRedisAsync();
        await api.GetAsync("users?ids=ann,bob&include=karma");
        await Eventually.TrueAsync(async () => await redis.CountAsync() == 2);

        await api.Admin.DeleteAsync("users/bob/sections/karma");
        await api.Admin.DeleteAsync("users/ann");

        await Eventually.TrueAsync(async () => await redis.CountAsync() == 0);
        await new Cast(api).AddAsync("ann");
        Assert.Equal(("2", "3"), (await KarmaAsync(api), await KarmaAsync(api, "bob")));
    }

    [Fact]
    public async Task With_redis_slow_or_down_the_answers_stay_right()
    {
        var link = Own(new Link("127.0.0.1", redis.Port));
        var node = await StartWithClockAsync([
            .. Other.Section("karma", "Timeout=4s"),
            $"ConnectionStrings:Redis=127.0.0.1:{link.Port}",
        ]);
        link.Stall();

        Assert.Equal("1", await KarmaAsync(node.Api));
        Assert.Contains("it is slow", node.Logs);
        await redis.DisposeAsync();
        Assert.Equal(
            "2",
            await KarmaAsync(
                await NodeAsync([
                    .. Other.Section("karma"),
                    $"ConnectionStrings:Redis=127.0.0.1:{redis.Port},connectTimeout=500",
                ])
            )
        );
    }

    [Theory]
    [InlineData("redis://:right@127.0.0.1:{0}/20", "(?i)database|DB index")]
    [InlineData("127.0.0.1:{0},password=hunter2,connectTimeout=500", "(?i)auth|password")]
    public async Task A_wrong_database_or_password_is_survived_and_logged_with_its_cause(string address, string cause)
    {
        var guarded = Own(await TestRedis.StartAsync(password: "right"));
        var node = await StartWithClockAsync([
            .. Other.Section("karma"),
            $"ConnectionStrings:Redis={string.Format(null, address, guarded.Port)}",
        ]);
        Advance(TimeSpan.FromMinutes(1));

        Assert.Equal("1", await KarmaAsync(node.Api));
        (await node.Api.Admin.DeleteAsync("users/ann")).Expect(204);

        Assert.Equal(["bob"], await Database.QueryAsync<string>("SELECT id FROM users"));
        Assert.Matches(cause, node.Logs.Split('\n').First(line => line.Contains("Redis is passed over")));
        Assert.DoesNotContain("hunter2", node.Logs);
    }

    private Task<ApiClient> WithRedisAsync() =>
        NodeAsync([.. Other.Section("karma"), $"ConnectionStrings:Redis=redis://127.0.0.1:{redis.Port}"]);
}
