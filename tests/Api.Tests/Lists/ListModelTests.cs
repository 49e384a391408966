using System.Globalization;
using CsCheck;

namespace Social.Api.Tests.Lists;

/// <summary>For any filters, sort and page size, the pages joined equal a plain in-memory model.</summary>
public sealed class ListModelTests : ApiTest
{
    private const int Users = 30;
    private static readonly DateTime Start = new(2024, 1, 1, 0, 0, 0, DateTimeKind.Utc);
    private static readonly (string Shown, string Folded)[] Names =
    [
        ("Zoë", "zoe"),
        ("ÅSA", "asa"),
        ("50% off", "50% off"),
        ("Иван", "иван"),
        ("Rosa", "rosa"),
    ];

    private readonly Dictionary<(int From, int To), DateTime> follows = [];
    private readonly HashSet<(int From, int To)> blocks = [];
    private readonly Dictionary<(int From, int To), MuteEnd> mutes = [];

    private enum MuteEnd
    {
        Never,
        Later,
        Past,
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public async Task Pages_joined_equal_the_model(bool cached)
    {
        await BuildGraphAsync();
        var api = (await StartNodeAsync([$"Social:Cache:Enabled={cached}"])).Api;
        var flag = Gen.OneOf<bool?>(null, null, null, true, false);
        var day = Gen.OneOf<int?>(null, null, null, null, 2, 5, 8);
        var filters = Gen.Select(
            Gen.OneOf<string?>(null, null, null, null, "sa", "zoe", "%", "_1", "ива"),
            flag,
            day,
            day,
            flag,
            flag,
            flag,
            flag,
            (a, b, c, d, e, f, g, h) => new Filters(a, b, c, d, e, f, g, h)
        );
        var queries = Gen.Select(
            Gen.Int[0, Users - 1],
            Gen.Bool,
            Gen.Int[0, Users - 1],
            Gen.OneOf("anonymous", "user", "user", "user", "owner", "admin"),
            Gen.OneOf("newest", "oldest", "handle"),
            Gen.OneOf(1, 3, 7, 50),
            Gen.Frequency((7, filters), (1, Gen.Const(new Filters()))),
            (owner, followers, user, caller, sort, limit, filter) =>
                new Query(owner, followers, user, sort, limit, filter).By(caller)
        );

        var random = new PCG(1, 2024);
        var rows = 0;
        for (var round = 0; round < 200; round++)
        {
            var query = queries.Generate(random, null, out _);
            if (Blocked(query.Viewer, query.Owner))
            {
                continue;
            }

            var user = query.Viewer is { } viewer ? api.As($"u{viewer}") : api;
            var caller = query.IsAdmin ? api.Admin : user;
            var pages = await caller.PagesAsync(query.Path);
            var idPages = await caller.PagesAsync(query.Path.Replace("?", "/ids?"));

            var expected = Model(query);
            Assert.Equal(
                $"{query.Path} {string.Join(' ', expected)}",
                $"{query.Path} {string.Join(' ', pages.SelectMany(page => page.Items).Select(Describe))}"
            );
            Assert.Equal(Math.Max(1, (expected.Length + query.Limit - 1) / query.Limit), pages.Count);
            Assert.Equal(
                query.Filters == new Filters() ? Model(query with { Viewer = null }).Length : expected.Length,
                (int)pages[0].Json["total"]!
            );
            Assert.Equal(
                pages.Select(page => (string.Join(' ', page.Ids), page.NextCursor, page["total"])),
                idPages.Select(page => (string.Join(' ', page.Ids), page.NextCursor, page["total"]))
            );
            rows += expected.Length;
        }

        Assert.InRange(rows, 400, int.MaxValue);
    }

    private static string Handle(int user) => $"{"aZ_"[user % 3]}h_{user * 7 % Users}";

    private static string Describe(System.Text.Json.Nodes.JsonNode row) =>
        $"{row["id"]}@{(DateTime)row["followedAt"]!:dd}"
        + $"{(bool?)row["viewer"]?["following"]}{(bool?)row["viewer"]?["followedBy"]}";

    private static string EndSql(MuteEnd end) =>
        end switch
        {
            MuteEnd.Never => "NULL",
            MuteEnd.Later => "now() + interval '1 day'",
            MuteEnd.Past => "now() - interval '1 second'",
            _ => throw new ArgumentOutOfRangeException(nameof(end)),
        };

    private bool Blocked(int? viewer, int user) =>
        viewer is { } me && (blocks.Contains((me, user)) || blocks.Contains((user, me)));

    private bool? Follows(int? from, int? to) =>
        from is null || to is null ? null : follows.ContainsKey((from.Value, to.Value));

    private bool Mutes(int from, int to) => mutes.TryGetValue((from, to), out var end) && end != MuteEnd.Past;

    private string[] Model(Query query)
    {
        var (owner, followers, viewer, sort, _, (term, verified, since, until, mutual, known, muted, mutedBy)) = query;
        var rows = follows
            .Where(edge => (followers ? edge.Key.To : edge.Key.From) == owner)
            .Select(edge => (User: followers ? edge.Key.From : edge.Key.To, At: edge.Value))
            .Where(row =>
                !Blocked(viewer, row.User)
                && (
                    term is null
                    || Handle(row.User).Contains(term, StringComparison.OrdinalIgnoreCase)
                    || Names[row.User % Names.Length].Folded.Contains(term)
                )
                && (verified is null || verified == (row.User % 4 == 0))
                && (since is null || row.At >= Start.AddDays(since.Value))
                && (until is null || row.At < Start.AddDays(until.Value))
                && (mutual is null || mutual == (Follows(owner, row.User) & Follows(row.User, owner)))
                && (known is null || known == Follows(viewer, row.User))
                && (muted is null || muted == Mutes(owner, row.User))
                && (mutedBy is null || mutedBy == Mutes(row.User, owner))
            );
        rows = sort switch
        {
            "newest" => rows.OrderByDescending(row => (row.At, row.User)),
            "oldest" => rows.OrderBy(row => (row.At, row.User)),
            _ => rows.OrderBy(row => Handle(row.User).ToLowerInvariant(), StringComparer.Ordinal),
        };
        return
        [
            .. rows.Select(row => $"u{row.User}@{row.At:dd}{Follows(viewer, row.User)}{Follows(row.User, viewer)}"),
        ];
    }

    private async Task BuildGraphAsync()
    {
        var random = new Random(7);
        for (var user = 0; user < Users; user++)
        {
            await Cast.AddAsync(
                $"u{user}",
                new
                {
                    handle = Handle(user),
                    displayName = Names[user % Names.Length].Shown,
                    verified = user % 4 == 0,
                }
            );
            blocks.Add((user, (user + random.Next(1, Users)) % Users));
        }

        blocks.RemoveWhere(block => block.From % 2 == 0);
        foreach (
            var (from, to) in Enumerable
                .Range(0, 900)
                .Select(_ => (random.Next(Users), random.Next(Users)))
                .Where(edge => edge.Item1 != edge.Item2 && !Blocked(edge.Item1, edge.Item2))
        )
        {
            follows[(from, to)] = Start.AddDays(random.Next(10));
        }

        foreach (var (from, to) in follows.Keys)
        {
            mutes[random.Next(2) == 0 ? (from, to) : (to, from)] = (MuteEnd)random.Next(3);
        }

        var muteRows = mutes.Select(mute => $"({mute.Key.From + 1}, {mute.Key.To + 1}, now(), {EndSql(mute.Value)})");

        // Keys count from 1 in the order of creation.
        await Database.ExecuteAsync(
            $"""
            INSERT INTO follows (from_key, to_key, at) VALUES {string.Join(
                ',',
                follows.Select(edge => $"({edge.Key.From + 1},{edge.Key.To + 1},'{edge.Value:O}')")
            )};
            INSERT INTO blocks (from_key, to_key, at) VALUES {string.Join(
                ',',
                blocks.Select(edge => $"({edge.From + 1},{edge.To + 1},now())")
            )};
            INSERT INTO mutes (from_key, to_key, at, until) VALUES {string.Join(',', muteRows)};
            INSERT INTO counters (user_key, lane, followers, following)
            SELECT key, 0, (SELECT count(*) FROM follows WHERE to_key = key),
                (SELECT count(*) FROM follows WHERE from_key = key) FROM users
            """
        );
    }

    private sealed record Filters(
        string? Term = null,
        bool? Verified = null,
        int? Since = null,
        int? Until = null,
        bool? Mutual = null,
        bool? Known = null,
        bool? Muted = null,
        bool? MutedBy = null
    );

    private sealed record Query(int Owner, bool Followers, int? Viewer, string Sort, int Limit, Filters Filters)
    {
        public bool IsAdmin { get; init; }

        public string Path =>
            $"users/u{Owner}/{(Followers ? "followers" : "following")}?total=true&sort={Sort}&limit={Limit}"
            + $"&q={Uri.EscapeDataString(Filters.Term ?? "")}"
            + $"&verified={Filters.Verified}&since={Day(Filters.Since)}&until={Day(Filters.Until)}"
            + $"&mutual={Filters.Mutual}&known={Filters.Known}&muted={Filters.Muted}&mutedBy={Filters.MutedBy}";

        /// <summary>As that kind of caller asks it, without the filters that they may not use.</summary>
        public Query By(string caller)
        {
            var anyones = Filters with { Muted = null, MutedBy = null };
            return caller switch
            {
                "anonymous" => this with { Viewer = null, Filters = anyones with { Known = null } },
                "user" => this with { Filters = anyones },
                "owner" => this with { Viewer = Owner, Filters = Filters with { MutedBy = null } },
                "admin" => this with { Viewer = null, IsAdmin = true, Filters = Filters with { Known = null } },
                _ => throw new ArgumentOutOfRangeException(nameof(caller)),
            };
        }

        private static string? Day(int? offset) =>
            offset is { } days ? Start.AddDays(days).ToString("yyyy-MM-dd", CultureInfo.InvariantCulture) : null;
    }
}
