namespace Social.Api.Tests.Lists;

/// <summary>That they have the rows of the lists themselves is shown by <see cref="ListModelTests"/>.</summary>
public sealed class IdListTests : ApiTest
{
    [Fact]
    public async Task A_page_has_five_thousand_ids_or_up_to_ten_thousand_and_soon_needs_only_the_edges()
    {
        await Cast.AddAsync("star");
        await Database.ExecuteAsync(
            """
            INSERT INTO users (id, handle, folded_handle, search_text, verified, private, list_visibility, hide_counts,
                deleting)
            SELECT name, name, name, '', false, false, 0, false, false
            FROM generate_series(1, 10001) AS number, concat('f', number) AS name;
            INSERT INTO follows (from_key, to_key, at) SELECT key, 1, now() FROM users WHERE key > 1;
            ANALYZE
            """
        );
        var node = await ColdNodeAsync();
        var admin = node.Api.Admin;
        List<Reply> usual = [];

        var statements = await node.Statements.DuringAsync(async () =>
            usual = await admin.PagesAsync("users/star/followers/ids")
        );
        List<Reply> largest = [];
        var warm = await node.Statements.DuringAsync(async () =>
            largest = await admin.PagesAsync("users/star/followers/ids?limit=10000")
        );

        Assert.Equal([5000, 5000, 1], usual.Select(page => page.Ids.Length));
        Assert.Equal([10_000, 1], largest.Select(page => page.Ids.Length));
        Assert.Equal(
            Enumerable.Range(1, 10_001).Reverse().Select(number => $"f{number}"),
            usual.SelectMany(page => page.Ids)
        );
        Assert.Equal("""{"ids":["f1"],"nextCursor":null}""", usual[^1].Text);
        Assert.Contains($"cursor={usual[0].NextCursor}>", usual[0].Headers["Link"]);

        // The owner, three pages, and the runs of ids for two of them.
        Assert.Equal((6, 2), (statements.Length, warm.Length));
        Assert.All(warm, statement => Assert.DoesNotContain("users", statement.Sql));
        Assert.All(statements[1..], statement => Assert.DoesNotContain("handle", statement.Sql));
        Assert.Equal(
            (400, "invalid_parameter"),
            (await admin.GetAsync("users/star/followers/ids?limit=10001")).Outcome
        );
    }

    [Fact]
    public async Task A_short_list_reads_only_its_own_ids_until_it_is_asked_for_often_and_then_misses_no_newcomer()
    {
        const string Path = "users/star/followers/ids";
        await Cast.AddAsync("star");
        await Cast.AddFollowersAsync("star", "f", 4);
        var node = await ColdNodeAsync();
        await node.Api.GetAsync("users/star");
        var work = new List<int>();
        for (var round = 0; round < 5; round++)
        {
            work.Add((await node.Statements.DuringAsync(() => node.Api.GetAsync(Path))).Length);
        }

        await new Cast(node.Api).AddFollowersAsync("star", "new", 1);

        Assert.Equal([2, 2, 2, 2, 1], work);
        Assert.Equal(["new001", "f004", "f003", "f002", "f001"], (await node.Api.GetAsync(Path)).Ids);
    }

    [Fact]
    public async Task A_page_is_still_full_if_one_of_its_users_is_deleted_while_it_is_read()
    {
        await Cast.AddAsync("star");
        await Cast.AddFollowersAsync("star", "f", 3);
        var node = await ColdNodeAsync();
        await node.Api.GetAsync("users/star");
        node.Statements.AfterQuery = _ =>
        {
            node.Statements.AfterQuery = null;
            return Cast.DeleteAsync("f003");
        };

        Assert.Equal(["f002", "f001"], (await node.Api.GetAsync("users/star/followers/ids?limit=2")).Ids);
    }

    [Fact]
    public async Task Suspended_and_deleted_users_leave_it_and_its_tag_changes()
    {
        await Cast.AddAsync("star", "ids", "suspended", "deleted");
        await Cast.FollowAsync("star", "ids", "suspended", "deleted");
        var before = await Api.GetAsync("users/star/following/ids");
        var known = ("If-None-Match", before.Headers["ETag"]);
        Assert.Equal(304, (await Api.GetAsync("users/star/following/ids", known)).Status);

        await Cast.SuspendAsync("suspended");
        await Cast.DeleteAsync("deleted");

        Assert.Equal(["deleted", "suspended", "ids"], before.Ids);
        Assert.Equal(["ids"], (await Api.GetAsync("users/star/following/ids", known)).Ids);
    }

    [Fact]
    public async Task On_every_list_muted_is_for_the_owner_and_muted_by_for_admins()
    {
        await Cast.AddAsync("ann", "bob", "cy");
        await Cast.FollowAsync("bob", "ann");
        await Cast.FollowAsync("cy", "ann");
        await Cast.MuteAsync("bob", "ann");
        await Cast.MuteAsync("ann", "cy");
        var lists = new OpenApi.Contract()
            .Operations.Where(operation => operation.Parameters.Any(one => (string?)one["name"] == "mutedBy"))
            .Select(operation => operation.Path.Replace("{user}", "ann"))
            .ToArray();
        ApiClient[] callers = [Api, As("bob"), As("ann"), Admin];
        async Task<int[]> StatusesAsync(string path) =>
            await Task.WhenAll(callers.Select(async caller => (await caller.GetAsync(path)).Status));

        Assert.Contains("/api/v1/users/ann/followers/export", lists);
        foreach (var list in lists)
        {
            var muted = await StatusesAsync($"{list}?total=true&muted=false");
            var mutedBy = await StatusesAsync($"{list}?total=true&MUTEDBY=false");

            Assert.Equal([401, 403, 200, 200], muted);
            Assert.Equal([401, 403, 403, 200], mutedBy);
        }

        var exported = await Admin.GetAsync("users/ann/followers/export?format=ndjson&mutedBy=true");
        var cursor = (await Admin.GetAsync("users/ann/followers/ids?limit=1")).NextCursor;
        var mixed = await Admin.GetAsync($"users/ann/followers/ids?mutedBy=false&cursor={cursor}");
        Assert.Equal("\"bob\"", exported["id"]);
        Assert.Equal((400, "invalid_cursor"), mixed.Outcome);
    }
}
