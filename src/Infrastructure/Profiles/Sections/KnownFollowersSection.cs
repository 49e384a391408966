using Microsoft.EntityFrameworkCore;
using Social.Domain.Relationships;
using Social.Infrastructure.Data;
using Social.Infrastructure.Follows;
using Social.Infrastructure.Users;

namespace Social.Infrastructure.Profiles.Sections;

/// <summary>A user's followers whom the caller follows.</summary>
/// <param name="Count">Left out when the user hides their counts.</param>
/// <param name="Items">The three newest, as summaries.</param>
public sealed record KnownFollowers(int Count, SummaryShape[] Items);

/// <summary>One owner's row of the query. Public and unsealed for EF's proxies.</summary>
public record KnownFollowersRow(int Owner, int Count, int[] Newest);

/// <summary>
/// It depends on the viewer, so it is never cached. Nobody in it can be blocked, since the viewer follows them.
/// </summary>
internal sealed class KnownFollowersSection(Database database, Summaries summaries, Pairs pairs)
    : ProfileSection("knownFollowers", Access.Lists, typeof(KnownFollowers))
{
    private const int MostShown = 3;

    public override async ValueTask<byte[]?[]> LoadAsync(Seen[] users, CancellationToken ct)
    {
        var viewer = users[0].Viewer;
        var owners = Array.ConvertAll(users, user => user.Key);
        var rows = viewer.Key is { } viewerKey ? await QueryAsync(viewerKey, owners, ct) : [];
        var found = await summaries.FindAsync([.. rows.Values.SelectMany(row => row.Newest).Distinct()], ct);
        var seen = await pairs.SeeAsync(viewer, [.. found.OfType<Summary>()], ct);
        var followers = seen.ToDictionary(follower => follower.Key, ShapeOf);
        return Array.ConvertAll(users, owner => Serialize(owner, rows.GetValueOrDefault(owner.Key), followers));
    }

    private static byte[] Serialize(Seen owner, KnownFollowersRow? row, Dictionary<int, SummaryShape> followers)
    {
        var newest = (row?.Newest ?? []).Where(followers.ContainsKey).Select(key => followers[key]);
        var known = new KnownFollowers(row?.Count ?? 0, [.. newest]);
        if (owner.Access.Allows(Access.Counts))
        {
            return PublicJson.Serialize(known);
        }

        return PublicJson.Serialize(new { known.Items });
    }

    private static SummaryShape ShapeOf(Seen follower)
    {
        var account = follower.Summary.Account;
        return new SummaryShape
        {
            Id = account.Id,
            Handle = account.Handle,
            DisplayName = account.DisplayName,
            AvatarUrl = account.AvatarUrl,
            Verified = account.Verified,
            Private = account.Privacy.Private,
            Viewer = ViewerFlags.Of(follower.Pair),
        };
    }

    private Task<Dictionary<int, KnownFollowersRow>> QueryAsync(int viewer, int[] owners, CancellationToken ct)
    {
        FormattableString sql = $"""
            SELECT theirs.to_key AS owner, count(*)::int AS count,
                (array_agg(theirs.from_key ORDER BY theirs.at DESC, theirs.from_key DESC))[1:{MostShown}] AS newest
            FROM follows AS mine JOIN follows AS theirs ON theirs.from_key = mine.to_key
            WHERE mine.from_key = {viewer} AND theirs.to_key = ANY ({owners})
            GROUP BY theirs.to_key
            """;
        return database.ReadAsync(db =>
            db.Database.SqlQuery<KnownFollowersRow>(sql).ToDictionaryAsync(row => row.Owner, ct)
        );
    }
}
