using System.Text;

namespace Social.Api.Tests.Suggestions;

/// <summary>Dismissals and <c>discoverable</c>: writing them, and their way through export, import and deletion.</summary>
public sealed class DismissalTests : SuggestionTest
{
    [Fact]
    public async Task A_dismissal_is_the_users_own_lasts_and_can_be_repeated()
    {
        await AddCircleAsync();

        await DismissAsync("ann", "star");
        await DismissAsync("ann", "@STAR");
        await Cast.FollowAsync("star", "ann");

        Assert.DoesNotContain("star", await IdsAsync(As("ann")));
        Assert.Contains("star", await IdsAsync(As("pal")));
        Assert.Equal([1], await Database.QueryAsync<long>("SELECT count(*) FROM dismissals"));
        Assert.Equal(2, (await As("star").GetAsync("users/me/events")).Items.Length);
    }

    [Fact]
    public async Task A_refused_dismissal_names_the_cause_and_writes_nothing()
    {
        await Cast.AddAsync("ann", "bob", "blocker", "banned");
        await Cast.BlockAsync("blocker", "ann");
        await Cast.SuspendAsync("banned");
        (ApiClient Caller, string Path, int Status, string Code)[] cases =
        [
            (Api, "ann/suggestions/bob", 401, "unauthenticated"),
            (As("bob"), "ann/suggestions/bob", 403, "forbidden"),
            (As("banned"), "me/suggestions/bob", 403, "suspended"),
            (As("ann"), "me/suggestions/me", 400, "invalid_parameter"),
            (As("ann"), "me/suggestions/nobody", 404, "user_not_found"),
            (As("ann"), "me/suggestions/@not%20a%20handle", 404, "user_not_found"),
            (As("ann"), "me/suggestions/blocker", 404, "user_not_found"),
            (As("ann"), "me/suggestions/banned", 404, "user_not_found"),
            (Admin, "nobody/suggestions/bob", 404, "user_not_found"),
        ];

        foreach (var (caller, path, status, code) in cases)
        {
            Assert.Equal((path, (status, code)), (path, (await caller.DeleteAsync($"users/{path}")).Outcome));
        }

        Assert.Equal([0], await Database.QueryAsync<long>("SELECT count(*) FROM dismissals"));
    }

    [Fact]
    public async Task More_dismissals_than_a_cache_holds_all_count_are_exported_and_go_with_the_user()
    {
        Assert.Equal(0, (await RunAsync("generate", "--users", "5200", "--follows", "20000")).ExitCode);
        await Cast.AddAsync("ann");
        var popular = await IdsAsync(As("ann"));
        await Database.ExecuteAsync(
            $"""
            INSERT INTO dismissals SELECT ann.key, other.key, now() FROM users AS ann, users AS other
            WHERE ann.id = 'ann' AND other.id NOT IN ('ann', '{popular[50]}', '{popular[60]}')
            """
        );
        Node.EmptyCaches();
        Assert.Equal([popular[50], popular[60]], await IdsAsync(As("ann")));

        await DismissAsync("ann", popular[50]);

        Assert.Equal([popular[60]], await IdsAsync(As("ann")));
        var exported = (await As("ann").GetAsync("users/me/export")).Json["dismissed"]!.AsArray();
        Assert.Equal((5199, 5199), (exported.Count, exported.DistinctBy(row => (string?)row!["id"]).Count()));
        var deletion = await Node.Statements.DuringAsync(() => Cast.DeleteAsync("ann"));
        Assert.Equal(2, deletion.Count(statement => statement.Sql.Contains("DELETE FROM dismissals")));
        Assert.Equal([0], await Database.QueryAsync<long>("SELECT count(*) FROM dismissals"));
    }

    [Fact]
    public async Task Deleting_either_user_removes_the_dismissal()
    {
        await Cast.AddAsync("ann", "bob", "cy", "di");
        await DismissAsync("ann", "bob");
        await DismissAsync("bob", "cy");
        await DismissAsync("cy", "di");

        await Cast.DeleteAsync("bob");

        Assert.Equal(
            ["cy"],
            await Database.QueryAsync<string>("SELECT id FROM dismissals JOIN users ON key = from_key")
        );
    }

    [Fact]
    public async Task A_users_download_has_whom_they_dismissed_but_not_who_dismissed_or_blocks_them()
    {
        await Cast.AddAsync("ann", "bore", "blocker", "critic");
        await DismissAsync("ann", "bore");
        await DismissAsync("ann", "blocker");
        await DismissAsync("critic", "ann");
        await Cast.BlockAsync("blocker", "ann");

        var export = await As("ann").GetAsync("users/me/export");

        Assert.Equal(("\"bore\"", "true"), (export["dismissed.0.id"], export["user.profile.settings.discoverable"]));
        Assert.InRange(
            (DateTime)export.Json["dismissed"]![0]!["dismissedAt"]!,
            DateTime.UtcNow.AddHours(-1),
            DateTime.UtcNow
        );
        Assert.DoesNotMatch("blocker|critic", export.Text);
    }

    [Fact]
    public async Task Discoverable_is_kept_by_a_put_that_leaves_it_out_and_reset_by_a_patch_with_null()
    {
        await Cast.AddAsync("ann", new { discoverable = false });

        (await As("ann").PutAsync("users/me", new { handle = "annie" })).Expect(200);
        Assert.Equal("false", await DiscoverableAsync(Api, "ann"));

        await Cast.EditAsync("ann", """{"discoverable": null}""");
        Assert.Equal("true", await DiscoverableAsync(Api, "ann"));
        var refused = await As("ann").PatchAsync("users/me", new { discoverable = "no" });
        Assert.Contains("discoverable", refused.Expect(400).Detail);
    }

    [Fact]
    public async Task A_users_file_sets_discoverable_and_one_without_the_column_keeps_it()
    {
        await ImportUsersAsync("id,handle,is_discoverable\nann,ann,no\nbob,bob,yes\n");
        await ImportUsersAsync("id,handle,display_name\nann,ann,Ann\n");

        var api = (await ColdNodeAsync()).Api;
        Assert.Equal(("false", "true"), (await DiscoverableAsync(api, "ann"), await DiscoverableAsync(api, "bob")));
    }

    [Fact]
    public async Task Both_come_back_from_an_export_folder_and_a_damaged_file_is_refused()
    {
        await AddCircleAsync();
        await DismissAsync("ann", "twin");
        await Cast.EditAsync("star", new { discoverable = false });
        var folder = Own(new TempFolder()).Path;
        var file = Path.Combine(folder, "dismissals.ndjson");
        var restored = await NewDatabaseAsync();
        await RunAsync("export", folder);
        var whole = await File.ReadAllTextAsync(file);

        foreach (var (damage, cause) in new[] { ("ann", "dismiss themselves"), ("nobody", "not in users.ndjson") })
        {
            await File.WriteAllTextAsync(file, whole.Replace("twin", damage));
            Assert.Contains(cause, (await TestCommand.RunAsync(restored, "import", "all", folder)).Error);
        }

        await File.WriteAllTextAsync(file, whole);
        var import = await TestCommand.RunAsync(restored, "import", "all", folder);

        Assert.True(import.ExitCode == 0, import.Error);
        var api = Own(await TestNode.StartAsync(restored, [])).Api;
        Assert.Equal(["fan", "twins-pick", "pals-pick"], await IdsAsync(api.As("ann")));
    }

    private static async Task<string?> DiscoverableAsync(ApiClient api, string user) =>
        (await api.As(user).GetAsync("users/me?include=settings"))["profile.settings.discoverable"];

    private async Task ImportUsersAsync(string file)
    {
        var input = new MemoryStream(Encoding.UTF8.GetBytes(file));
        var result = await TestCommand.RunAsync(Database, input, "import", "users", "-");
        Assert.True(result.ExitCode == 0, result.Error);
    }
}
