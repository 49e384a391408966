using System.Collections.Concurrent;
using Social.Api.Paging;
using Social.Infrastructure.Lists;
using Social.Support;

namespace Social.Benchmarks.Load;

internal sealed record Request(string Method, string Path, string? Token = null)
{
    public const string Users = "/api/v1/users";
    public const string ThreeSections = "?include=about,links,counts";

    private static readonly ConcurrentDictionary<int, string> Tokens = new();

    /// <summary>The compression that it asks for, if any.</summary>
    public string? Encoding { get; init; }

    public static Request Followers(int account, string query = "") =>
        new("GET", $"{Users}/{account}/followers{query}");

    /// <summary>
    /// The page after a row. Social's own code writes the cursor, as walking there would show it the pages beforehand.
    /// </summary>
    public static Request FollowersAfter(int account, Follower row)
    {
        var cursors = Cursors.ForList(new(ListKind.Followers, account, ListSort.Newest, ListFilters.None), default);
        return Followers(account, $"?cursor={cursors.Write(new(row.At, row.Key))}");
    }

    /// <summary>The same page from a baseline.</summary>
    public static Request BaselineFollowersAfter(int account, Follower row) =>
        Followers(account, $"?cursor={ItemPage.WriteCursor(row)}");

    public static Request[] FirstPages(IEnumerable<int> accounts, string query = "") =>
        accounts.Select(account => Followers(account, query)).Shuffled();

    public static Request Search(string term) => new("GET", $"{Users}?sort=relevance&q={Uri.EscapeDataString(term)}");

    public static Request PopUp(int user) => new("GET", $"{Users}/{user}{ThreeSections}");

    public static Request Suggestions(string user, int limit) =>
        new("GET", $"{Users}/me/suggestions?limit={limit}", TestTokens.For(user));

    public static Request Follow(NewFollow pair) =>
        new Request("PUT", $"{Users}/{pair.From}/following/{pair.To}").As(pair.From);

    public static Request Unfollow(NewFollow pair) => Follow(pair) with { Method = "DELETE" };

    public Request As(int user) => this with { Token = Tokens.GetOrAdd(user, id => TestTokens.For($"{id}")) };
}
