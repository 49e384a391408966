using Microsoft.Extensions.DependencyInjection;
using Npgsql;
using Social.Infrastructure.Users;

namespace Social.Api.Tests.Users;

/// <summary>Deleting user 1, who has more followers than one transaction removes.</summary>
public sealed class DeletionTests : ApiTest
{
    private int scans;

    public override async ValueTask InitializeAsync()
    {
        await base.InitializeAsync();
        Assert.Equal(0, (await RunAsync("generate", "--users", "7000", "--follows", "6999")).ExitCode);
        await Cast.AddAsync("x", "y");
    }

    [Fact]
    public async Task Halfway_through_other_writes_go_on_and_every_count_is_true()
    {
        var other = (await StartNodeAsync([])).Api;
        var halfway = new List<int>();
        OnSecondBatch(async () =>
        {
            halfway.Add((await other.As("x").PutAsync("users/me/following/y")).Status);
            halfway.Add((await other.As("x").PutAsync("users/me/following/1")).Status);
            halfway.Add((await other.GetAsync("users/1")).Status);
            halfway.Add((await RunAsync("check")).ExitCode);
        });

        (await Admin.DeleteAsync("users/1")).Expect(204);

        Assert.Equal([200, 404, 404, 0], halfway);
        await AssertGoneAsync(follows: 1);
    }

    [Theory]
    [InlineData("upkeep")]
    [InlineData("delete")]
    [InlineData("put")]
    public async Task A_deletion_that_was_cut_off_is_finished_later(string by)
    {
        OnSecondBatch(() => throw new NpgsqlException("The link broke."));
        Assert.Equal(503, (await Admin.DeleteAsync("users/1")).Status);

        await (by switch
        {
            "upkeep" => Node.Services.GetRequiredService<UserRemover>().ResumeAsync(default),
            "delete" => Admin.DeleteAsync("users/1"),
            _ => Cast.AddAsync("1"),
        });

        await AssertGoneAsync(follows: 0);
    }

    private void OnSecondBatch(Func<Task> act) => Node.Statements.AfterQuery = sql => sql.Contains("UNION ALL") && ++scans == 2 ? act() : Task.CompletedTask;

    private async Task AssertGoneAsync(long follows)
    {
        Assert.Equal([follows, 0], await Database.QueryAsync<long>("SELECT count(*) FROM follows UNION ALL SELECT count(*) FROM users WHERE key = 1"));
        Assert.Equal(0, (await RunAsync("check")).ExitCode);
    }
}
