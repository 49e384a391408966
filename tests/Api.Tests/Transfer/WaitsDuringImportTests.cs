using Microsoft.Extensions.DependencyInjection;
using Social.Infrastructure.Data;
using Social.Infrastructure.Follows;

namespace Social.Api.Tests.Transfer;

/// <summary>Writes that cannot go on beside an import: they wait for it, or it for them.</summary>
public sealed class WaitsDuringImportTests : PausedImportTest
{
    private const string AfterFollows = "AFTER INSERT ON follows";

    // How every write begins. One of release 0.1.0 then waits for a row with no lock time-out.
    private static readonly string BeginWrite = $"SELECT pg_advisory_xact_lock_shared({Locks.WholeGraph.Key})";

    [Fact]
    public async Task A_follow_that_is_being_stored_waits_alone_and_counts_once()
    {
        await Cast.AddAsync("ann", "bob", "star");
        await using var import = await PauseAsync(AfterFollows, () => ImportAsync("ann,star"));

        var same = Cast.FollowAsync("ann", "star");
        await SeeWaitForRowAsync();
        await Cast.FollowAsync("bob", "star");
        await Cast.FollowAsync("ann", "bob");
        Assert.False(same.IsCompleted);

        Assert.Equal(1, (await import.FinishAsync()).FollowsCreated);
        await same;
        Assert.Equal(["ann>bob", "ann>star", "bob>star"], await FollowsAsync());
        await AssertCountersAreExactAsync();
    }

    [Fact]
    public async Task Writes_of_a_user_or_a_handle_that_is_being_created_wait_and_then_find_them()
    {
        await Cast.AddAsync("ann", "bob");
        await using var import = await PauseAsync(AfterFollows, () => ImportAsync("new,ann\ncy,ann"));

        var put = Admin.PutAsync("users/new", new { handle = "fresh" });
        var rename = Admin.PatchAsync("users/bob", new { handle = "cy" });
        await SeeWaitForRowAsync();
        await Cast.AddAsync("other");

        Assert.Equal(2, (await import.FinishAsync()).UsersCreated);
        (await put).Expect(200);
        (await rename).Expect(409);
        Assert.Equal(["ann=ann", "bob=bob", "cy=cy", "new=fresh", "other=other"], await HandlesAsync());
        await AssertCountersAreExactAsync();
    }

    [Fact]
    public async Task A_block_that_would_end_the_same_request_waits_and_then_ends_the_follow()
    {
        await Cast.AddAsync("ann");
        await Cast.AddAsync("shy", new { @private = true });
        await Cast.FollowAsync("ann", "shy");
        await using var import = await PauseAsync("AFTER INSERT ON counters", () => ImportAsync("ann,shy"));

        var block = Cast.BlockAsync("shy", "ann");
        await SeeWaitForRowAsync();

        Assert.Equal(1, (await import.FinishAsync()).FollowsCreated);
        await block;
        Assert.Empty(await FollowsAsync());
        await AssertCountersAreExactAsync();
    }

    [Fact]
    public async Task A_deletion_after_the_counting_takes_hold_at_once_and_its_follows_are_taken_back()
    {
        await Cast.AddAsync("ann", "bob", "star");
        await using var import = await PauseAsync("AFTER INSERT ON counters", () => ImportAsync("ann,star\nbob,star"));

        var deletion = Cast.DeleteAsync("ann");
        await SeeWaitForRowAsync();
        (await Api.GetAsync("users/ann")).Expect(404);

        Assert.Equal(1, (await import.FinishAsync()).FollowsCreated);
        await deletion;
        Assert.Equal(["bob>star"], await FollowsAsync());
        await AssertCountersAreExactAsync();
    }

    [Fact]
    public async Task A_second_import_and_a_repair_wait_their_turn_without_stopping_other_writes()
    {
        await Cast.AddAsync("ann", "bob", "star");
        await using var import = await PauseAsync(AfterFollows, () => ImportAsync("ann,star\nnew,star"));

        var blocks = ImportEdgesAsync("blocks", "star,ann");
        var users = ImportUsersAsync("id,handle\nnew,fresh");
        var repair = Node.Services.GetRequiredService<GraphCheck>().RepairAsync(CancellationToken.None);
        await Eventually.TrueAsync(async () =>
            await Database.QueryAsync<int>(
                "SELECT pid FROM pg_stat_activity WHERE datname = current_database() AND wait_event = 'advisory'"
            )
                is { Count: 4 }
        );
        await Cast.FollowAsync("bob", "star");

        Assert.Equal(2, (await import.FinishAsync()).FollowsCreated);
        Assert.Equal((1, 1), ((await blocks).FollowsEnded, (await users).UsersUpdated));
        await repair;
        Assert.Equal(["bob>star", "new>star"], await FollowsAsync());
        await AssertCountersAreExactAsync();
    }

    [Fact]
    public async Task A_block_that_commits_while_the_import_waits_for_its_last_lock_is_respected()
    {
        await Cast.AddAsync("ann", "bob", "star");
        await using var write = await BeginAsync(
            $"""
            {BeginWrite};
            INSERT INTO blocks SELECT {KeyOf("star")}, {KeyOf("ann")}, now();
            INSERT INTO changes (kind, user_key, other_key) SELECT 2, {KeyOf("ann")}, {KeyOf("star")}
            """
        );
        var import = ImportAsync("ann,star\nbob,star");

        await Eventually.TrueAsync(() => IsAwaitedAsync(Locks.WholeGraph.Key));
        await ExecuteAsync(write, "COMMIT");

        Assert.Equal((1, 1), ((await import).FollowsCreated, (await import).Blocked));
        Assert.Equal(["bob>star"], await FollowsAsync());
        await AssertCountersAreExactAsync();
    }

    [Fact]
    public async Task After_a_change_that_the_log_does_not_spell_out_the_import_starts_over()
    {
        await Cast.AddAsync("ann", "gone", "star");
        await using var import = await PauseAsync(AfterFollows, () => ImportAsync("ann,star\nnew,star\ngone,star"));

        await Cast.DeleteAsync("gone");
        await Database.ExecuteAsync(
            $"""
            INSERT INTO blocks SELECT {KeyOf("star")}, {KeyOf("ann")}, now();
            INSERT INTO changes (kind, user_key) VALUES (0, 0)
            """
        );
        var report = await import.FinishAsync();

        Assert.Equal((1, 1, 1), (report.FollowsCreated, report.Blocked, report.UsersCreated));
        Assert.Contains("deleted meanwhile were left out, and are 1 of the duplicates", report.Notice);
        Assert.Equal(["new>star"], await FollowsAsync());
        await AssertCountersAreExactAsync();
    }

    [Fact]
    [Trait("Category", "Extended")]
    public async Task Too_much_to_catch_up_with_under_the_lock_is_done_without_it()
    {
        await Cast.AddAsync("star");
        await using var write = await BeginAsync(
            $"""
            {BeginWrite};
            UPDATE users SET suspended = true;
            INSERT INTO changes (kind, user_key, names) SELECT 1, key, ARRAY[id] FROM users
            """
        );
        var file = string.Join('\n', Cast.Names("fan", 2500).Select(fan => $"{fan},star"));
        await using var import = await PauseAsync("AFTER DELETE ON follows", async () =>
        {
            var running = ImportAsync(file);
            await Eventually.TrueAsync(() => IsAwaitedAsync(Locks.WholeGraph.Key));
            await ExecuteAsync(write, "COMMIT");
            return await running;
        });

        await Cast.AddAsync("other");

        Assert.Equal(2500, (await import.FinishAsync()).FollowsCreated);
        Assert.Equal(2500, (await EdgesAsync("held_follows")).Count);
        await AssertCountersAreExactAsync();
    }

    [Fact]
    [Trait("Category", "Extended")]
    public async Task A_write_that_never_stops_waiting_for_a_row_makes_the_import_start_over()
    {
        await Cast.AddAsync("ann", "bob", "cy");
        await using var import = await PauseAsync("AFTER INSERT ON mutes", () =>
            ImportEdgesAsync("mutes", "ann,bob\nann,cy")
        );
        await using var write = await BeginAsync(BeginWrite);
        await using var mute = write.CreateCommand();
        mute.CommandTimeout = 120;
        mute.CommandText = $"""
            SET LOCAL deadlock_timeout = '1h';
            INSERT INTO mutes (from_key, to_key, at) SELECT {KeyOf("ann")}, {KeyOf("bob")}, now();
            COMMIT
            """;
        var muting = mute.ExecuteNonQueryAsync();
        await SeeWaitForRowAsync();

        var finishing = import.FinishAsync();
        await Eventually.TrueAsync(() => IsAwaitedAsync(Locks.WholeGraph.Key));
        await Cast.FollowAsync("bob", "cy");
        Assert.False(finishing.IsCompleted);

        var report = await finishing;
        await muting;
        Assert.Equal((1, 1), (report.MutesCreated, report.Duplicates));
        await AssertCountersAreExactAsync();
    }

    private static string KeyOf(string id) => $"(SELECT key FROM users WHERE id = '{id}')";
}
