using Microsoft.Extensions.DependencyInjection;
using Npgsql;
using Social.Domain;
using Social.Domain.Relationships;
using Social.Domain.Users;
using Social.Infrastructure.Follows;

namespace Social.Api.Tests.Relationships;

/// <summary>
/// Actions that must arrive in a known order go straight to the writer, since HTTP would not keep it.
/// </summary>
public sealed class SharedTransactionTests : ApiTest
{
    // The lock keys of release 0.1.0, for ann with the key 1 and bob with 2.
    private const long Space = 0x536F6369L << 32;
    private const long Graph = Space + 1;
    private const long PairOfAnnAndBob = Space + (2 << 16) + ((40503 + 2) % 1024);
    private const long Ann = Space + (3 << 16) + 1;
    private const long Bob = Space + (3 << 16) + 2;

    private readonly TaskCompletionSource release = new(TaskCreationOptions.RunContinuationsAsynchronously);

    public override async ValueTask InitializeAsync()
    {
        await base.InitializeAsync();
        await Cast.AddAsync("ann", "bob", "cy", "dee");
    }

    [Theory]
    [InlineData("users/me/following/bob")]
    [InlineData("users/me/following/@BOB")]
    [InlineData("users/me/blocks/bob")]
    public async Task An_action_takes_two_round_trips_and_the_second_commits(string path)
    {
        var statements = await Node.Statements.DuringAsync(async () =>
            (await As("ann").PutAsync(path)).Expect(200, 204)
        );

        Assert.Equal(2, statements.Length);
        Assert.EndsWith("COMMIT;", statements[1].Sql.TrimEnd());
        Assert.Single(await Database.QueryAsync<int>("SELECT from_key FROM follows UNION SELECT from_key FROM blocks"));
    }

    [Fact]
    public async Task Waiting_follows_share_a_transaction_and_each_has_its_own_outcome()
    {
        await Cast.AddAsync("closed", new { @private = true });
        await Cast.BlockAsync("dee", "bob");
        var fans = Cast.Names("f", 30);
        await Cast.AddAsync(fans);
        await HoldOneTransactionAsync();

        var follows = Task.WhenAll(fans.Select(fan => ActAsync(fan, PairAction.Follow, "bob")));
        var noActor = ActAsync("nobody", PairAction.Follow, "bob");
        var others = Task.WhenAll(
            ActAsync("bob", PairAction.Follow, "bob"),
            ActAsync("bob", PairAction.Follow, "nobody"),
            ActAsync("dee", PairAction.Follow, "bob"),
            ActAsync("bob", PairAction.Follow, "closed")
        );
        release.SetResult();

        Assert.All(await follows, outcome => Assert.Equal(new(Pair.Following), outcome));
        Assert.Equal(Refusal.UserNotFound, (await Assert.ThrowsAsync<RefusedException>(() => noActor)).Refusal);
        Assert.Equal(
            [Refusal.SelfFollow, Refusal.UserNotFound, Refusal.Blocked, null],
            (await others).Select(outcome => outcome.Refusal)
        );
        Assert.Equal((30, 0), await Api.CountsAsync("bob"));
        Assert.Equal(["closed"], await As("bob").WalkAsync("users/me/requests/sent"));
        Assert.Single(await Database.QueryAsync<ulong>("SELECT DISTINCT xid FROM changes WHERE kind IN (10, 12)"));
    }

    [Fact]
    public async Task Actions_on_one_pair_take_effect_in_the_order_of_their_arrival_whoever_acts_and_by_any_name()
    {
        await HoldOneTransactionAsync();

        var outcomes = Task.WhenAll(
            ActAsync("ann", PairAction.Follow, "bob"),
            ActAsync("ann", PairAction.Unfollow, "@bob"),
            ActAsync("@ann", PairAction.Follow, "bob"),
            ActAsync("bob", PairAction.Block, "ann"),
            ActAsync("ann", PairAction.Follow, "bob"),
            ActAsync("bob", PairAction.Unblock, "@ann"),
            ActAsync("bob", PairAction.Follow, "ann")
        );
        release.SetResult();

        Assert.Equal(
            [Pair.Following, Pair.None, Pair.Following, Pair.Blocking, Pair.BlockedBy, Pair.None, Pair.Following],
            (await outcomes).Select(outcome => outcome.After)
        );
        Assert.Equal((1, 0), await Api.CountsAsync("ann"));
    }

    [Fact]
    public async Task A_row_that_the_database_refuses_at_the_commit_fails_only_its_own_caller()
    {
        await Database.ExecuteAsync(
            """
            CREATE FUNCTION refuse() RETURNS trigger AS 'BEGIN RAISE ''Refused''; END' LANGUAGE plpgsql;
            CREATE CONSTRAINT TRIGGER refuse AFTER INSERT ON follows DEFERRABLE INITIALLY DEFERRED
            FOR EACH ROW WHEN (NEW.from_key = 1) EXECUTE FUNCTION refuse()
            """
        );
        await HoldOneTransactionAsync();

        var before = ActAsync("cy", PairAction.Follow, "bob");
        var refused = ActAsync("ann", PairAction.Follow, "bob");
        var after = ActAsync("dee", PairAction.Follow, "bob");
        release.SetResult();

        await Assert.ThrowsAsync<PostgresException>(() => refused);
        await Task.WhenAll(before, after);
        Assert.Equal(["dee", "cy"], await Api.WalkAsync("users/bob/followers"));
        Assert.Equal((2, 0), await Api.CountsAsync("bob"));
    }

    [Theory]
    [InlineData(Graph, false)]
    [InlineData(PairOfAnnAndBob, true)]
    [InlineData(Ann, true)]
    [InlineData(Bob, true)]
    public async Task A_follow_waits_for_each_lock_of_a_released_node_and_holds_up_only_its_own_pair(
        long key,
        bool othersGoOn
    )
    {
        await using var released = await Database.OpenAsync();
        await ExecuteAsync(released, $"BEGIN; SELECT pg_advisory_xact_lock({key})");

        var follow = As("ann").PutAsync("users/me/following/bob");
        const string Waiting = """
            SELECT pid FROM pg_locks JOIN pg_database ON pg_database.oid = database
            WHERE NOT granted AND datname = current_database()
            """;
        await Eventually.TrueAsync(async () => await Database.QueryAsync<int>(Waiting) is [_]);
        var later = ActAsync("bob", PairAction.Mute, "ann");
        if (othersGoOn)
        {
            await Cast.FollowAsync("cy", "dee");
        }

        Assert.False(follow.IsCompleted || later.IsCompleted);
        await ExecuteAsync(released, "UPDATE users SET private = true WHERE id = 'bob'; COMMIT");

        Assert.Equal("\"requested\"", (await follow)["state"]);
        Assert.Equal(Pair.Muting | Pair.RequestedBy, (await later).After);
    }

    private static async Task ExecuteAsync(NpgsqlConnection connection, string sql)
    {
        await using var command = new NpgsqlCommand(sql, connection);
        await command.ExecuteNonQueryAsync();
    }

    private async Task<PairOutcome> ActAsync(string actor, PairAction action, string target)
    {
        var writer = Node.Services.GetRequiredService<PairWriter>();
        return (await writer.ApplyAsync(UserRef.Parse(actor)!.Value, action, [UserRef.Parse(target)], default))[0];
    }

    /// <summary>Until the release, actions queue behind a transaction that changes nothing.</summary>
    private async Task HoldOneTransactionAsync()
    {
        var holding = new TaskCompletionSource(TaskCreationOptions.RunContinuationsAsynchronously);
        Node.Statements.AfterQuery = _ => holding.TrySetResult() ? release.Task : Task.CompletedTask;
        _ = ActAsync("cy", PairAction.Unmute, "dee");
        await holding.Task.WaitAsync(TimeSpan.FromSeconds(30));
    }
}
