using Microsoft.EntityFrameworkCore;
using Social.Api.Http;
using Social.Domain.Relationships;
using Social.Domain.Users;
using Social.Infrastructure.Data;
using Social.Infrastructure.Follows;

namespace Social.Api.Demo;

internal sealed record DemoRole(string Id, string Role);

/// <summary>The demo's graph, and the accounts that its "view as" picker offers.</summary>
/// <param name="Home">The account that everyone follows.</param>
internal sealed record DemoGraph(string Home, DemoRole[] Cast)
{
    public const string Visitor = "2";
    public const int Users = 20_000;
    public const int Follows = 200_000;

    private const string Famous = "1";

    /// <summary>Fills the store at the first run. Later runs keep what visitors did.</summary>
    /// <param name="generate">Generates a graph of <see cref="Users"/> and <see cref="Follows"/>.</param>
    public static async Task<DemoGraph> OpenAsync(
        Database database,
        PairWriter pairs,
        Func<Task> generate,
        CancellationToken ct
    )
    {
        await using var db = database.OnPrimary();
        var isNew = !await db.Users.AnyAsync(ct);
        if (isNew)
        {
            await generate();
        }

        var privateAccount = await db
            .Users.Where(user => user.Private && user.Id != Visitor && user.Id != Famous)
            .OrderBy(user => user.Key)
            .Select(user => user.Id)
            .FirstAsync(ct);
        if (isNew)
        {
            await AddRelationshipsAsync(pairs, privateAccount, ct);
        }

        return new(
            Famous,
            [new(Visitor, "A visitor"), new(Famous, "The most followed"), new(privateAccount, "A private account")]
        );
    }

    // A generated graph has only follows. These give the visitor known followers, and the owner's lists something to
    // show.
    private static async Task AddRelationshipsAsync(PairWriter pairs, string privateAccount, CancellationToken ct)
    {
        static UserRef?[] Every(int step, int count) =>
            [.. Enumerable.Range(1, count).Select(number => UserRef.ForId($"{Users - (number * step)}"))];

        await pairs.ApplyAsync(UserRef.ForId(Visitor), PairAction.Follow, Every(step: 19, count: 1000), ct);
        await pairs.ApplyAsync(UserRef.ForId(Visitor), PairAction.Block, Every(step: 7, count: 2), ct);
        await pairs.ApplyAsync(UserRef.ForId(Visitor), PairAction.Mute, Every(step: 11, count: 3), ct);
        await pairs.ApplyAsync(UserRef.ForId(Examples.Follower), PairAction.Follow, [UserRef.ForId(Visitor)], ct);
        foreach (var requester in Every(step: 1, count: 12).OfType<UserRef>())
        {
            await pairs.ApplyAsync(requester, PairAction.Follow, [UserRef.ForId(privateAccount)], ct);
        }
    }
}
