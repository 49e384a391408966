using Social.Api.Paging;
using Social.Domain.Relationships;
using Social.Infrastructure.Lists;

namespace Social.Api.Tests.Search;

public sealed class RelevanceTests : ApiTest
{
    private const string Ann = "users?q=ann&sort=relevance";

    // Added worst first, so that the order of keys is never the right one by chance.
    private static readonly (string Id, string Name)[] People =
    [
        ("inside1", "Adrian Werrmann"),
        ("inside2", "Joanna"),
        ("begins1", "Mary-Anne"),
        ("the_annex", "Hall"),
        ("friend2", "Hannah"),
        ("friend1", "Annika"),
        ("name2", "Ánn"),
        ("name1", "A\u200Enn"),
        ("Ann", "Somebody"),
    ];

    private static readonly string[] ForViewer =
    [
        .. "Ann name1 name2 friend1 friend2 begins1 the_annex inside1 inside2".Split(' '),
    ];

    public override async ValueTask InitializeAsync()
    {
        await base.InitializeAsync();
        await Cast.AddAsync("viewer");
        foreach (var (id, name) in People)
        {
            await Cast.AddAsync(id, new { displayName = name, verified = id.EndsWith('1') });
        }

        await Cast.FollowAsync("viewer", "friend1", "friend2", "name1");
    }

    [Fact]
    public async Task The_order_is_handle_names_the_followed_beginnings_and_the_rest_in_pages_of_any_size()
    {
        foreach (var limit in new[] { 1, 2, 4, 9, 50 })
        {
            var pages = await As("viewer").PagesAsync($"{Ann}&limit={limit}");

            Assert.Equal(ForViewer, pages.SelectMany(page => page.Ids));
            Assert.Equal((ForViewer.Length + limit - 1) / limit, pages.Count);
        }

        Assert.Equal(
            "Ann name2 name1 begins1 the_annex friend1 inside1 inside2 friend2".Split(' '),
            await Api.WalkAsync($"{Ann}&limit=2")
        );
        Assert.Equal(
            "Ann begins1 friend1 friend2 inside1 inside2 name1 name2 the_annex".Split(' '),
            await As("viewer").WalkAsync("users?q=ann")
        );
    }

    [Fact]
    public async Task An_exact_name_comes_before_its_fans_even_those_whom_the_viewer_follows()
    {
        foreach (var fan in Cast.Names("fan", 6))
        {
            await Cast.AddAsync(fan, new { displayName = $"Rook Hale fan {fan[^1]}" });
        }

        await Cast.AddAsync("real", new { displayName = "Rook Hale" });
        await Cast.FollowAsync("viewer", "fan004");

        var page = await As("viewer").GetAsync("users?q=Rook+Hale&sort=RELEVANCE&limit=3");

        Assert.Equal(["real", "fan004", "fan001"], page.Ids);
    }

    [Fact]
    public async Task A_long_word_is_ranked_by_its_beginning_and_must_still_match_whole()
    {
        // This sign unfolds into six letters.
        var word = new string('\u3316', 60);
        await Cast.AddAsync("inside", new { displayName = $"x{word}" });
        await Cast.AddAsync("begins", new { displayName = $"{word}x" });
        await Cast.AddAsync("shorter", new { displayName = word[1..] });

        Assert.Equal(["begins", "inside"], await Api.WalkAsync($"users?q={word}&sort=relevance&limit=1"));

        // Each of these unfolds into a sentence. Together they are more than a pattern of PostgreSQL's can hold.
        var longest = new string('\uFDFA', 900);
        Assert.Empty((await As("viewer").GetAsync($"users?q={longest}&sort=relevance")).Expect(200).Ids);
    }

    [Fact]
    public async Task Filters_and_the_total_apply_to_every_rank_and_to_the_exact_handle()
    {
        var viewer = As("viewer");

        Assert.Equal(
            ["name1", "friend1", "begins1", "inside1"],
            await viewer.WalkAsync($"{Ann}&verified=true&limit=1")
        );
        Assert.Equal(["name1", "friend1", "friend2"], await viewer.WalkAsync($"{Ann}&known=true"));
        Assert.Equal(["begins1", "inside1"], await viewer.WalkAsync($"{Ann}&known=false&verified=true"));
        Assert.Equal("5", (await viewer.GetAsync($"{Ann}&verified=false&total=true&limit=1"))["total"]);
    }

    [Theory]
    [InlineData("users?q=ann", "sort=newest")]
    [InlineData("users?q=ann", "sort=handle&verified=true&known=true")]
    [InlineData("users?ids=Ann,name1", "sort=oldest&verified=true")]
    [InlineData("users?ids=Ann,name1", "sort=name")]
    public async Task A_lists_sort_and_filters_have_no_effect_on_the_released_answers(string path, string extra)
    {
        var plain = await Api.WalkAsync(path);

        Assert.Contains("Ann", plain);
        Assert.Equal(plain, await Api.WalkAsync($"{path}&{extra}"));
    }

    [Fact]
    public async Task Blocked_and_suspended_users_are_in_no_rank_and_no_total()
    {
        await Cast.BlockAsync("Ann", "viewer");
        await Cast.BlockAsync("viewer", "name2");
        await Cast.BlockAsync("inside1", "viewer");
        await Cast.SuspendAsync("friend1");
        await Cast.SuspendAsync("begins1");
        await Cast.DeleteAsync("the_annex");

        var pages = await As("viewer").PagesAsync($"{Ann}&limit=1&total=true");

        Assert.Equal(["name1", "friend2", "inside2"], pages.SelectMany(page => page.Ids));
        Assert.Equal(["3", "3", "3"], pages.Select(page => page["total"]));
        Assert.Contains("begins1", await Admin.WalkAsync(Ann));
    }

    [Fact]
    public async Task Only_the_viewers_own_follows_change_the_order()
    {
        await Cast.EditAsync("inside2", new { @private = true, listVisibility = "owner" });
        await Cast.FollowAsync("inside2", "viewer", "inside1");
        await Cast.FollowAsync("friend1", "inside1");

        // This one is a request.
        await Cast.FollowAsync("viewer", "inside2");

        Assert.Equal(ForViewer, await As("viewer").WalkAsync(Ann));
    }

    [Fact]
    public async Task A_cursor_outlasts_its_row_and_each_page_takes_one_statement()
    {
        var cursor = (await As("viewer").GetAsync($"{Ann}&limit=4")).NextCursor;
        await Cast.DeleteAsync("friend1");
        var node = await ColdNodeAsync();
        var viewer = node.Api.As("viewer");
        await viewer.GetAsync(Ann);

        var first = await node.Statements.DuringAsync(() => viewer.GetAsync(Ann));
        var later = await node.Statements.DuringAsync(async () =>
            Assert.Equal(ForViewer[4..], (await viewer.GetAsync($"{Ann}&cursor={cursor}")).Ids)
        );

        // The ranks before the cursor are left out.
        Assert.Equal(7, Assert.Single(first).Sql.Split("UNION ALL").Length);
        Assert.Equal(4, Assert.Single(later).Sql.Split("UNION ALL").Length);
    }

    [Fact]
    public async Task A_cursor_is_refused_with_another_order_term_filter_or_viewer()
    {
        var cursor = (await As("viewer").GetAsync($"{Ann}&limit=1")).NextCursor;
        var byHandle = (await As("viewer").GetAsync("users?q=ann&limit=2")).NextCursor;
        var query = new ListQuery(ListKind.Everyone, 0, ListSort.Handle, new() { Term = "ann" });
        var pastAllRanks = Cursors
            .ForList(query with { IsByRelevance = true }, default(Viewer))
            .Write(new(DateTime.MaxValue, Key: 1));

        Reply[] replies =
        [
            await As("viewer").GetAsync($"users?q=ann&cursor={cursor}"),
            await As("viewer").GetAsync($"users?q=an&sort=relevance&cursor={cursor}"),
            await As("viewer").GetAsync($"{Ann}&verified=true&cursor={cursor}"),
            await As("viewer").GetAsync($"{Ann}&cursor={byHandle}"),
            await As("name1").GetAsync($"{Ann}&cursor={cursor}"),
            await Api.GetAsync($"{Ann}&cursor={pastAllRanks}"),
        ];

        Assert.All(replies, reply => Assert.Equal((400, "invalid_cursor"), reply.Outcome));
    }

    [Fact]
    public async Task A_request_that_cannot_be_ranked_is_told_why()
    {
        Assert.Contains("needs 'q'", (await Api.GetAsync("users?sort=relevance")).Expect(400).Detail);
        Assert.Contains("needs 'q'", (await Api.GetAsync("users?sort=relevance&ids=Ann")).Expect(400).Detail);
        Assert.Contains("handle, relevance", (await Api.GetAsync("users?q=ann&sort=best")).Expect(400).Detail);
        Assert.Contains(
            "newest, oldest, handle",
            (await Api.GetAsync("users/viewer/following?q=ann&sort=relevance")).Expect(400).Detail
        );
        Assert.Contains("'known'", (await Api.GetAsync($"{Ann}&known=true")).Expect(401).Detail);
    }
}
