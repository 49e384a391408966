using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Time.Testing;
using Social.Api.Tests.Transfer;

namespace Social.Api.Tests.Safety;

public sealed class EndingMuteTests : TransferTest
{
    private const string Far = "2099-03-01T12:00:00.000000Z";
    private const string Until = """coalesce(' ' || (until AT TIME ZONE 'UTC')::date, '')""";

    public override async ValueTask InitializeAsync()
    {
        await base.InitializeAsync();
        await Cast.AddAsync("ann", "bob", "cy");
    }

    [Fact]
    public async Task It_ends_on_every_node_with_no_write_to_tell_them()
    {
        ApiClient[] nodes =
        [
            Api,
            (await ColdNodeAsync()).Api,
            (await StartNodeAsync(["Social:Cache:Enabled=false"])).Api,
        ];
        await Task.WhenAll(nodes.Select(node => node.As("cy").GetAsync("users/bob")));
        var until = DateTime.UtcNow.AddSeconds(3);
        (await As("ann").PutAsync($"users/me/mutes/bob?until={until:O}")).Expect(204);
        var whileMuted = await Task.WhenAll(nodes.Select(IsMutingAsync));

        await Eventually.TrueAsync(() => Task.FromResult(DateTime.UtcNow > until));

        Assert.Equal(["true", "true", "true"], whileMuted);
        Assert.Equal(["false", "false", "false"], await Task.WhenAll(nodes.Select(IsMutingAsync)));
        Assert.Equal(
            """{"items":[],"nextCursor":null,"total":0}""",
            (await As("ann").GetAsync("users/me/mutes?total=true")).Text
        );

        static async Task<string> IsMutingAsync(ApiClient node) =>
            (await node.As("ann").GetAsync("users/bob"))["viewer.muting"]!;
    }

    [Fact]
    public async Task Muting_again_replaces_the_end_and_keeps_the_date_unless_it_had_ended()
    {
        var forever = await MuteAsync("");
        var ending = await MuteAsync($"?until={Far}");
        var before = await Database.DumpAsync();
        await MuteAsync($"?until={Far}");
        Assert.Equal(before, await Database.DumpAsync());

        Assert.Equal((forever.At, Far), ending);
        Assert.Equal(forever, await MuteAsync(""));
        await Database.ExecuteAsync("UPDATE mutes SET until = now()");
        Assert.NotEqual(forever.At, (await MuteAsync("")).At);
    }

    [Theory]
    [InlineData("2020-01-01", "'until' must be in the future.")]
    [InlineData("soon", "'until' must be a date or a time")]
    public async Task A_bad_end_is_refused(string until, string cause)
    {
        var reply = await As("ann").PutAsync($"users/me/mutes/bob?until={until}");

        Assert.Equal((400, "invalid_parameter"), reply.Outcome);
        Assert.StartsWith(cause, reply.Detail);
        Assert.Empty(await EdgesAsync("mutes"));
    }

    [Fact]
    public async Task The_last_time_there_is_means_no_end()
    {
        Assert.NotNull((await MuteAsync("?until=9999-12-31T23:59:59.999999Z")).Until);
        Assert.Null((await MuteAsync("?until=9999-12-31T23:59:59.9999999Z")).Until);

        Assert.Equal("true", (await As("ann").GetAsync("users/bob"))["viewer.muting"]);
    }

    [Fact]
    public async Task Upkeep_removes_ended_mutes_and_lapsed_follows_and_nothing_else()
    {
        var time = new FakeTimeProvider();
        await StartNodeAsync([], services => services.AddSingleton<TimeProvider>(time));
        await Database.ExecuteAsync(
            $"""
            INSERT INTO mutes (from_key, to_key, at, until)
            VALUES (1, 2, now(), now()), (1, 3, now(), '{Far}'), (2, 1, now(), NULL);
            INSERT INTO recent_follows (id_hash, at, count)
            VALUES ('a', now() - interval '25 hours', 1), ('a', now() - interval '23 hours', 2)
            """
        );

        await Eventually.TrueAsync(async () =>
        {
            time.Advance(TimeSpan.FromMinutes(1));
            var lapsedAreGone = await Database.QueryAsync<int>("SELECT count FROM recent_follows") is [2];
            return lapsedAreGone && await Database.QueryAsync<long>("SELECT count(*) FROM mutes") is [< 3];
        });

        Assert.Equal(["ann>cy", "bob>ann"], await EdgesAsync("mutes"));
    }

    [Theory]
    [InlineData("csv", "imports/mutes")]
    [InlineData("ndjson", "imports/mutes")]
    [InlineData("csv", "users/ann/mutes/import")]
    [InlineData("ndjson", "users/ann/mutes/import")]
    public async Task A_downloaded_list_comes_back_with_its_ends(string format, string import)
    {
        await MuteAsync($"?until={Far}");
        await Cast.MuteAsync("ann", "cy");
        var file = (await As("ann").GetAsync($"users/me/mutes/export?format={format}")).Text;
        await Database.ExecuteAsync("UPDATE mutes SET until = now()");

        (await Admin.PostAsync(import, file)).Expect(200);

        Assert.Equal(["ann>bob 2099-03-01", "ann>cy"], await EdgesAsync("mutes", Until));
    }

    [Fact]
    public async Task An_import_reads_when_each_ends_and_leaves_out_those_that_have()
    {
        const string File =
            "muter_id,muted_id,expires_at\nann,bob,2099-03-01\nann,cy,2020-01-01\nbob,cy,\nbob,cy,2099-01-01";

        var report = await ImportEdgesAsync("mutes", File);

        Assert.Equal((2, 1, 1), (report.MutesCreated, report.Unneeded, report.Duplicates));
        Assert.Equal("ann mutes bob until 2099-03-01", report.ReadAs.Sample[0]);
        Assert.Equal(["ann>bob 2099-03-01", "bob>cy"], await EdgesAsync("mutes", Until));
        Assert.Contains("does not say when", await RefusalAsync("mutes", "muter_id,muted_id,until\ncy,ann,01/02/2099"));
    }

    private async Task<(string? At, string? Until)> MuteAsync(string query)
    {
        (await As("ann").PutAsync($"users/me/mutes/bob{query}")).Expect(204);
        var row = (await As("ann").GetAsync("users/me/mutes")).Items.Single().AsObject();
        Assert.True(row.ContainsKey("mutedUntil"));
        return ((string?)row["mutedAt"], (string?)row["mutedUntil"]);
    }
}
