using Npgsql;
using Social.Api.Tests.Events;

namespace Social.Api.Tests.Faults;

/// <summary>Streams that resume on a server where transaction ids, and even event ids, are handed out again.</summary>
[Trait("Category", "Extended")]
public sealed class RestoreTests : ApiTest
{
    private static readonly string[] Fans = ["a", "b", "c", "d", "e", "f", "g", "h"];

    private OwnPostgres old = null!;
    private Cast cast = null!;
    private EventReader stream = null!;
    private string dump = null!;

    public override async ValueTask InitializeAsync()
    {
        old = await Own(new OwnPostgres()).StartAsync();
        dump = Path.Combine(Own(new TempFolder()).Path, "dump");
        await old.Primary.SpendTransactionsAsync(2000);
        Assert.Equal(0, (await TestCommand.RunAsync(old.Primary, "migrate")).ExitCode);
        var api = Own(await TestNode.StartAsync(old.Primary, [])).Api;
        cast = new Cast(api);
        await cast.AddAsync(["ann", .. Fans]);
        stream = Own(await EventReader.OpenAsync(api.Admin, "events/stream"));
    }

    [Theory]
    [InlineData(0, false)]
    [InlineData(4000, false)]
    [InlineData(4000, true)]
    public async Task After_a_restore_into_a_younger_cluster_a_stream_gets_each_event_once(int spent, bool isReleasedId)
    {
        await FollowAsync(cast, "a");
        Assert.Equal(["a followed"], await stream.TakeAsync(1));
        await FollowAsync(cast, "b", "c");
        await DumpAsync();

        var (database, api) = await RestoreAsync();
        await FollowAsync(new(api), "d", "e", "f");
        await database.SpendTransactionsAsync(spent);
        await FollowAsync(new(api), "g");

        var id = isReleasedId ? stream.LastId[..stream.LastId.LastIndexOf('_')] : stream.LastId;
        await AssertResumesAsync(api, id, "b", "c", "d", "e", "f", "g");
    }

    [Fact]
    public async Task After_a_restore_of_an_older_backup_a_stream_gets_the_events_that_reuse_its_ids()
    {
        await FollowAsync(cast, "a");
        await DumpAsync();
        await FollowAsync(cast, "b", "c");
        Assert.Equal(3, (await stream.TakeAsync(3)).Length);

        var (_, api) = await RestoreAsync();
        await FollowAsync(new(api), "d", "e", "f");

        await AssertResumesAsync(api, stream.LastId, "d", "e", "f");
    }

    [Fact]
    public async Task An_event_with_a_lower_id_that_committed_later_outlasts_a_restore()
    {
        await using var slow = await old.Primary.OpenAsync();
        await using var command = new NpgsqlCommand(
            """
            BEGIN;
            INSERT INTO changes (kind, user_key, other_key)
            SELECT 10, ann.key, fan.key FROM users AS ann, users AS fan WHERE ann.id = 'ann' AND fan.id = 'a'
            """,
            slow
        );
        await command.ExecuteNonQueryAsync();
        await FollowAsync(cast, "b");
        Assert.Equal(["b followed"], await stream.TakeAsync(1));
        command.CommandText = "COMMIT";
        await command.ExecuteNonQueryAsync();
        await DumpAsync();

        var (_, api) = await RestoreAsync();

        await AssertResumesAsync(api, stream.LastId, "a");
    }

    [Fact]
    public async Task Restored_events_outlast_a_roles_time_out_and_no_stream_opens_until_they_are_ready()
    {
        await FollowAsync(cast, "a", "b");
        Assert.Equal(["a followed"], await stream.TakeAsync(1));
        await DumpAsync();
        var young = await Own(new OwnPostgres()).StartAsync();
        await young.RunClientAsync("pg_restore", "--no-owner", dump);

        // Making the events ready takes longer than the time-out, and ends only when the test says so.
        await young.Primary.ExecuteAsync(
            """
            CREATE TABLE may_end ();
            CREATE FUNCTION slowly() RETURNS trigger LANGUAGE plpgsql AS $$ BEGIN
                PERFORM pg_sleep(2);
                WHILE NOT EXISTS (SELECT FROM may_end) LOOP PERFORM pg_sleep(0.05); END LOOP;
                RETURN NULL;
            END $$;
            CREATE TRIGGER slowly AFTER UPDATE ON changes EXECUTE FUNCTION slowly()
            """
        );
        var name = Own(new Link("127.0.0.1", old.Primary.Port));
        var password = new NpgsqlConnectionStringBuilder(old.Primary.ConnectionString).Password;
        await young.Primary.ExecuteAsync($"ALTER ROLE CURRENT_USER PASSWORD '{password}'");
        var restored = new TestDatabase(old.Through(young.Primary.Port));
        var api = Own(
            await TestNode.StartAsync(new($"{old.Through(name.Port)};Options=-c statement_timeout=1000"), [])
        ).Api;

        name.MoveTo(young.Primary.Port);
        old.Kill();

        // The old server may answer for a moment after its kill.
        await Eventually.TrueAsync(async () =>
            await restored.QueryAsync<int>("SELECT pid FROM pg_stat_activity WHERE wait_event = 'PgSleep'") is not []
        );
        await Eventually.TrueAsync(async () =>
        {
            using var answer = await api.Admin.OpenAsync(HttpMethod.Get, "events/stream", null, []);
            Assert.False(answer.IsSuccessStatusCode);
            return (await answer.Content.ReadAsStringAsync()).Contains("restored backup are not ready");
        });
        await Eventually.TrueAsync(async () => (await api.GetAsync("/health/ready")).Status == 503);
        await restored.ExecuteAsync("INSERT INTO may_end DEFAULT VALUES");
        await Eventually.TrueAsync(async () => (await api.GetAsync("/health/ready")).Status == 200);
        await AssertResumesAsync(api, stream.LastId, "b");
    }

    // A stream that is cut after the missed events goes on with the next, and repeats none.
    private static async Task AssertResumesAsync(ApiClient api, string lastId, params string[] missed)
    {
        await using var resumed = await EventReader.OpenAsync(api.Admin, "events/stream", lastId);
        Assert.Equal(missed.Select(fan => $"{fan} followed"), await resumed.TakeAsync(missed.Length));

        await using var again = await EventReader.OpenAsync(api.Admin, "events/stream", resumed.LastId);
        await FollowAsync(new(api), "h");
        Assert.Equal(["h followed"], await resumed.TakeAsync(1));
        Assert.Equal(["h followed"], await again.TakeAsync(1));
    }

    private static async Task FollowAsync(Cast cast, params string[] fans)
    {
        foreach (var fan in fans)
        {
            await cast.FollowAsync(fan, "ann");
        }
    }

    private Task DumpAsync() => old.RunClientAsync("pg_dump", "--format=custom", $"--file={dump}");

    private async Task<(TestDatabase Database, ApiClient Api)> RestoreAsync()
    {
        var young = await Own(new OwnPostgres()).StartAsync();
        await young.RunClientAsync("pg_restore", "--no-owner", dump);
        return (young.Primary, Own(await TestNode.StartAsync(young.Primary, [])).Api);
    }
}
