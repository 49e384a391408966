namespace Social.Api.Tests.Faults;

[Trait("Category", "Extended")]
public sealed class DurabilityTests : ApiTest
{
    private const string WaitingForStandby = "SELECT pid FROM pg_stat_activity WHERE wait_event = 'SyncRep'";

    private OwnPostgres postgres = null!;

    public override async ValueTask InitializeAsync() => postgres = await Own(new OwnPostgres()).StartAsync();

    [Theory]
    [InlineData("Command Timeout=1")]
    [InlineData("Command Timeout=1;Options=-c client_min_messages=error")]
    public async Task Neither_a_write_nor_its_repeat_is_acknowledged_until_the_standby_has_it(string patience)
    {
        var standby = await postgres.StartStandbyAsync();
        var primary = postgres.Primary;
        Assert.Equal(0, (await TestCommand.RunAsync(primary, "migrate")).ExitCode);
        await new Cast(Own(await TestNode.StartAsync(primary, [])).Api).AddAsync("ann", "bob");
        var api = Own(await TestNode.StartAsync(new($"{primary.ConnectionString};{patience}"), [])).Api.Admin;
        var source = (await standby.QueryAsync<string>("SHOW primary_conninfo"))[0].Replace("'", "''");
        await SetAsync(primary, "synchronous_standby_names", "*");
        await SetAsync(standby, "primary_conninfo", "");
        await Eventually.TrueAsync(async () =>
            await primary.QueryAsync<int>("SELECT pid FROM pg_stat_replication") is []
        );
        Func<Task<Reply>>[] writes =
        [
            () => api.PutAsync("users/ann/blocks/bob"),
            () => api.PatchAsync("users/ann", new { @private = true }),
        ];

        foreach (var write in writes.Concat(writes))
        {
            Assert.Equal((503, "unavailable"), (await write()).Outcome);
        }

        Assert.Empty(await standby.QueryAsync<int>("SELECT from_key FROM blocks"));
        await SetAsync(standby, "primary_conninfo", source);
        await Eventually.TrueAsync(async () => (await writes[0]()).Expect(204, 503).Status == 204);
        postgres.Kill();
        await standby.ExecuteAsync("SELECT pg_promote()");
        Assert.Single(await standby.QueryAsync<int>("SELECT key FROM blocks JOIN users ON key = from_key AND private"));
    }

    [Fact]
    public async Task Without_the_standby_no_404_says_that_it_is_done_no_import_hangs_and_reads_go_on()
    {
        var primary = postgres.Primary;
        Assert.Equal(0, (await TestCommand.RunAsync(primary, "migrate")).ExitCode);
        var cast = new Cast(Own(await TestNode.StartAsync(primary, [])).Api);
        await cast.AddAsync("ann", "bob");
        await cast.BlockAsync("ann", "bob");
        var impatient = new TestDatabase($"{primary.ConnectionString};Command Timeout=1;Maximum Pool Size=2;Timeout=1");
        var api = Own(await TestNode.StartAsync(impatient, [])).Api.Admin;
        await SetAsync(primary, "synchronous_standby_names", "*");
        await Eventually.TrueAsync(async () => (await api.DeleteAsync("users/gone")).Expect(404, 503).Status == 503);

        var writes = Task.WhenAll(api.DeleteAsync("users/gone"), api.DeleteAsync("users/bob/blocks/ann"));
        while (!writes.IsCompleted)
        {
            (await api.GetAsync("users?q=ann")).Expect(200);
            Assert.InRange((await primary.QueryAsync<int>(WaitingForStandby)).Count, 0, 1);
        }

        Assert.All(await writes, reply => Assert.Equal((503, "unavailable"), reply.Outcome));
        var import = await TestCommand.RunAsync(
            impatient,
            new MemoryStream("1,2"u8.ToArray()),
            "import",
            "follows",
            "-"
        );
        Assert.Equal(1, import.ExitCode);
        Assert.Contains("standby did not confirm", import.Error);
    }

    private static async Task SetAsync(TestDatabase server, string name, string value)
    {
        await server.ExecuteAsync($"ALTER SYSTEM SET {name} = '{value}'");
        await server.ExecuteAsync("SELECT pg_reload_conf()");
    }
}
