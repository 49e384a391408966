using Social.Infrastructure.Transfer.Importing;

namespace Social.Api.Tests.Transfer;

/// <summary>Writes that are answered while an import is storing its rows, and that it must then respect.</summary>
public sealed class WritesDuringImportTests : PausedImportTest
{
    [Theory]
    [InlineData("BEFORE INSERT ON users")]
    [InlineData("BEFORE INSERT ON follows")]
    [InlineData("AFTER INSERT ON follows")]
    [InlineData("AFTER INSERT ON counters")]
    public async Task Follows_end_as_if_they_were_imported_after_the_writes(string moment)
    {
        await Cast.AddAsync("star", "blocked", "blocker", "left", "forgiven", "suspended", "lifted", "other");
        await Cast.AddAsync("shy", new { @private = true });
        await Cast.FollowAsync("left", "star");
        await Cast.BlockAsync("star", "forgiven");
        await Cast.SuspendAsync("lifted");
        const string File = """
            blocked,star
            blocked,star
            blocker,star
            left,star
            forgiven,star
            suspended,star
            lifted,star
            other,shy
            new,star
            """;

        var report = await ImportAroundAsync("follows", File, moment, async () =>
        {
            await Cast.BlockAsync("star", "blocked");
            await Cast.BlockAsync("blocker", "star");
            await Cast.UnfollowAsync("left", "star");
            (await Api.As("star").DeleteAsync("users/me/blocks/forgiven")).Expect(204);
            await Cast.SuspendAsync("suspended");
            await Cast.LiftAsync("lifted");
            await Cast.FollowAsync("other", "shy", "star");
            await Cast.EditAsync("star", new { handle = "renamed", @private = true });
        });

        Assert.Equal((6, 3, 0, 1), (report.FollowsCreated, report.Blocked, report.Duplicates, report.UsersCreated));
        Assert.Equal(
            ["forgiven>star", "left>star", "lifted>star", "new>star", "other>shy", "other>star"],
            await FollowsAsync()
        );
        Assert.Equal(["suspended>star"], await EdgesAsync("held_follows"));
        Assert.Empty(await EdgesAsync("requests"));
    }

    [Fact]
    public async Task A_follow_that_gets_there_first_is_a_duplicate_and_keeps_its_date()
    {
        await Cast.AddAsync("ann", "bob", "star");

        var report = await ImportAroundAsync(
            "follows",
            "ann,star,2020-01-01\nbob,star,2020-01-01",
            "BEFORE INSERT ON follows",
            () => Cast.FollowAsync("ann", "star")
        );

        Assert.Equal((1, 1), (report.FollowsCreated, report.Duplicates));
        Assert.Equal(["ann>star false", "bob>star true"], await FollowsAsync("' ' || (at < '2021-01-01')"));
    }

    [Fact]
    public async Task An_id_or_a_handle_that_is_taken_meanwhile_is_left_to_its_user()
    {
        await Cast.AddAsync("ann");

        var report = await ImportAroundAsync("follows", "bob,ann\ncy,ann", "BEFORE INSERT ON users", async () =>
        {
            await Cast.AddAsync("bob", new { handle = "robert" });
            await Cast.EditAsync("ann", new { handle = "cy" });
        });

        Assert.Equal((1, 2), (report.UsersCreated, report.FollowsCreated));
        Assert.Matches("^ann=cy bob=robert cy=cy_[0-9a-f]{8}$", string.Join(' ', await HandlesAsync()));
    }

    [Theory]
    [InlineData("BEFORE INSERT ON follows")]
    [InlineData("AFTER INSERT ON follows")]
    [InlineData("BEFORE UPDATE ON counters")]
    public async Task A_user_who_is_deleted_meanwhile_stays_deleted_and_their_rows_are_left_out(string moment)
    {
        await Cast.AddAsync("ann", "bob", "star");
        await Cast.FollowAsync("ann", "bob");
        await using var import = await PauseAsync(moment, () => ImportAsync("ann,star\nstar,ann\nbob,star"));

        await Cast.DeleteAsync("ann");
        var report = await import.FinishAsync();

        Assert.Equal((1, 2, 0), (report.FollowsCreated, report.Duplicates, report.UsersCreated));
        Assert.Contains("deleted meanwhile were left out, and are 2 of the duplicates", report.Notice);
        Assert.Equal(["bob>star"], await FollowsAsync());
        await AssertCountersAreExactAsync();
    }

    [Fact]
    public async Task A_returning_block_goes_with_a_blocker_whose_deletion_begins_meanwhile()
    {
        await Cast.AddAsync("ann", "bob", "troll");
        await Cast.BlockAsync("ann", "troll");
        await Cast.BlockAsync("bob", "troll");
        await Cast.DeleteAsync("troll");
        await using var import = await PauseAsync("AFTER INSERT ON follows", () => ImportAsync("troll,bob"));

        var deletion = Cast.DeleteAsync("ann");
        await SeeWaitForRowAsync();
        var report = await import.FinishAsync();
        await deletion;

        Assert.Equal(1, report.Blocked);
        Assert.Equal(["bob>troll"], await EdgesAsync("blocks"));
        await AssertCountersAreExactAsync();
    }

    [Fact]
    public async Task Requests_follow_the_privacy_and_the_blocks_of_the_moment_of_the_commit()
    {
        await Cast.AddAsync("ann", "closing");
        await Cast.AddAsync("opening", new { @private = true });
        await Cast.AddAsync("blocker", new { @private = true });

        var report = await ImportAroundAsync(
            "requests",
            "ann,closing\nann,opening\nann,blocker",
            "AFTER INSERT ON requests",
            async () =>
            {
                await Cast.EditAsync("closing", new { @private = true });
                await Cast.EditAsync("opening", new { @private = false });
                await Cast.BlockAsync("blocker", "ann");
            }
        );

        Assert.Equal((1, 1, 1), (report.RequestsCreated, report.Unneeded, report.Blocked));
        Assert.Equal(["ann>closing"], await EdgesAsync("requests"));
    }

    [Theory]
    [InlineData("AFTER INSERT ON blocks")]
    [InlineData("AFTER DELETE ON follows")]
    public async Task Blocks_end_the_follows_and_requests_that_are_made_meanwhile(string moment)
    {
        await Cast.AddAsync("ann", "old", "fan", "suspended", "forgiven");
        await Cast.AddAsync("shy", new { @private = true });
        await Cast.FollowAsync("old", "ann");
        await Cast.BlockAsync("ann", "forgiven");

        var report = await ImportAroundAsync(
            "blocks",
            "ann,old\nann,fan\nann,shy\nann,suspended\nann,forgiven",
            moment,
            async () =>
            {
                (await Api.As("ann").DeleteAsync("users/me/blocks/forgiven")).Expect(204);
                await Cast.FollowAsync("ann", "fan", "shy", "suspended", "forgiven");
                await Cast.FollowAsync("fan", "ann");
                await Cast.SuspendAsync("suspended");
            }
        );

        Assert.Equal((5, 5, 1), (report.BlocksCreated, report.FollowsEnded, report.RequestsEnded));
        Assert.Empty(await FollowsAsync());
    }

    [Fact]
    public async Task Blocks_are_refused_rather_than_lost_with_a_user_who_is_deleted_meanwhile()
    {
        await Cast.AddAsync("ann", "bob", "troll");
        var file = new MemoryStream("ann,troll\nann,bob"u8.ToArray());
        await using var import = await PauseAsync("AFTER INSERT ON blocks", () =>
            TestCommand.RunAsync(Database, file, "import", "blocks", "-")
        );

        await Cast.DeleteAsync("troll");

        Assert.Contains("deleted during the import. Nothing was imported", (await import.FinishAsync()).Error);
        Assert.Empty(await EdgesAsync("blocks"));
    }

    [Fact]
    public async Task A_mute_that_is_made_meanwhile_is_kept_and_one_that_is_ended_is_stored()
    {
        await Cast.AddAsync("ann", "bob", "cy");
        await Cast.MuteAsync("ann", "cy");

        var report = await ImportAroundAsync("mutes", "ann,bob\nann,cy", "BEFORE INSERT ON mutes", async () =>
        {
            await Cast.MuteAsync("ann", "bob");
            (await Api.As("ann").DeleteAsync("users/me/mutes/cy")).Expect(204);
        });

        Assert.Equal((1, 1), (report.MutesCreated, report.Duplicates));
        Assert.Equal(["ann>bob", "ann>cy"], await EdgesAsync("mutes"));
    }

    /// <summary>The report must be that of a dry run after the writes, and <c>check</c> must find nothing.</summary>
    private async Task<ImportReport> ImportAroundAsync(string kind, string file, string moment, Func<Task> writes)
    {
        await using var import = await PauseAsync(moment, () => ImportEdgesAsync(kind, file));
        await writes();
        var expected = await ImportEdgesAsync(kind, file, "--dry-run");
        var report = await import.FinishAsync();

        Assert.Equivalent(expected, report, strict: true);
        await AssertCountersAreExactAsync();
        return report;
    }
}
