namespace Social.Api.Tests.Transfer;

public sealed class ExportFolderTests : ApiTest
{
    private TempFolder folder = null!;

    public override async ValueTask InitializeAsync()
    {
        await base.InitializeAsync();
        folder = Own(new TempFolder());
        await RunAsync("generate", "--users", "60", "--follows", "300");
        await Cast.AddAsync("gone", "bob", "cy");
        (
            await Admin.PutAsync(
                "users/ann",
                """
                {"handle": "Ann", "displayName": "Ann \"👩🏽‍💻\" \\ x", "avatarUrl": "https://example.org/a.png",
                 "verified": true, "private": true, "listVisibility": "followers", "hideCounts": true,
                 "about": {"bio": "one\ntwo\t'three'", "bannerUrl": "https://example.org/b.png"},
                 "links": [{"label": "=1", "url": "https://example.org"}],
                 "attributes": {"z": 1.50, "a": [null, 12345678901234567890123, {"b": null}]}}
                """
            )
        ).Expect(201);
        await Cast.FollowAsync("bob", "ann", "1", "gone");
        await Cast.FollowAsync("cy", "ann");
        await Cast.AcceptAsync("ann", "cy");
        await Cast.BlockAsync("ann", "1");
        await Cast.MuteAsync("ann", "cy");
        (await Admin.DeleteAsync("users/gone")).Expect(204);
        Assert.Equal(
            "Exported 63 users, 302 follows, 1 requests, 1 blocks, 1 mutes, 5 events, 2 admin-events.",
            (await RunAsync("export", folder["first"])).Out.Trim()
        );
    }

    [Fact]
    public async Task Export_import_and_export_again_give_identical_files_and_the_same_answers()
    {
        var copy = await NewDatabaseAsync();
        var node = Own(await TestNode.StartAsync(copy, []));

        Assert.Equal(0, (await TestCommand.RunAsync(copy, "import", "all", folder["first"], "--dry-run")).ExitCode);
        Assert.Empty(await copy.DumpAsync());
        var import = await TestCommand.RunAsync(copy, "import", "all", folder["first"]);
        await TestCommand.RunAsync(copy, "export", folder["second"]);

        Assert.True(import.ExitCode == 0, import.Error);
        Assert.Equal(Files("first"), Files("second"));
        foreach (
            var path in new[]
            {
                "users/ann?include=about,links,attributes,counts,settings",
                "users/2/followers?limit=200&include=counts,about",
                "users/ann/requests",
                "users/ann/blocks",
                "users/ann/mutes",
            }
        )
        {
            Assert.Equal(
                (await As("ann").GetAsync(path)).Expect(200).Text,
                (await node.Api.As("ann").GetAsync(path)).Text
            );
        }

        await new Cast(node.Api).AddFollowersAsync("1", "new", 12);
        Assert.Equal(0, (await TestCommand.RunAsync(copy, "check")).ExitCode);
    }

    [Fact]
    public async Task A_damaged_folder_is_refused_by_file_and_line_and_nothing_is_written()
    {
        var copy = await NewDatabaseAsync();
        (string File, Func<string, string> Damage, string Message)[] cases =
        [
            ("manifest.json", text => text.Replace("\"version\": 1", "\"version\": 3"), "from a newer Social"),
            ("manifest.json", text => text[..20], "damaged manifest.json"),
            ("manifest.json", text => text.Replace("mutes", "other"), "lacks mutes.ndjson"),
            (
                "follows.ndjson",
                text => text[..(text.IndexOf('\n') + 1)],
                "follows.ndjson: It has 1 rows, and manifest.json says 302"
            ),
            ("follows.ndjson", text => text[..^9], "follows.ndjson: Line 302"),
            (
                "users.ndjson",
                text => text.Replace("\"handle\":\"cy\"", "\"handle\":\"BOB\""),
                "users.ndjson: Line 62: An earlier row has the same handle"
            ),
            (
                "users.ndjson",
                text => text.Replace("\"handle\":\"cy\"", "\"handle\":\"c y\""),
                "users.ndjson: Line 62: 'handle'"
            ),
            (
                "blocks.ndjson",
                text => text.Replace("\"ann\"", "\"nobody\""),
                "blocks.ndjson: Line 1: The row names a user who is not in users.ndjson"
            ),
            ("blocks.ndjson", text => text.Replace("\"1\"", "\"cy\""), "The follow from 'cy' to 'ann' crosses a block"),
            ("events.ndjson", text => text.Replace("accepted", "pair"), "'type' is not a type of event"),
            ("admin-events.ndjson", text => text.Replace("muted", "deleted"), "Line 2: 'type' is not a type of event"),
            ("events.ndjson", text => text.Replace("}", ",\"notify\":0}"), "'notify' must be true or false"),
        ];
        foreach (var (file, damage, message) in cases)
        {
            var (path, whole) = (folder[$"first/{file}"], await File.ReadAllTextAsync(folder[$"first/{file}"]));
            await File.WriteAllTextAsync(path, damage(whole));
            var result = await TestCommand.RunAsync(copy, "import", "all", folder["first"]);
            await File.WriteAllTextAsync(path, whole);

            Assert.Contains(message, result.Error);
            Assert.Equal((1, ""), (result.ExitCode, await copy.DumpAsync()));
        }
    }

    [Fact]
    public async Task Neither_a_store_nor_a_folder_in_use_is_overwritten()
    {
        var (rows, files) = (await Database.DumpAsync(), Files("first"));

        Assert.Contains("already has users", (await RunAsync("import", "all", folder["first"])).Error);
        Assert.Contains("new or empty folder", (await RunAsync("export", folder["first"])).Error);

        Assert.Equal((rows, files), (await Database.DumpAsync(), Files("first")));
    }

    [Fact]
    public async Task An_export_shows_one_moment_whatever_is_written_meanwhile()
    {
        await using var blocker = await Database.OpenAsync();
        await using var hold = new Npgsql.NpgsqlCommand("BEGIN; LOCK TABLE mutes", blocker);
        await hold.ExecuteNonQueryAsync();
        var export = RunAsync("export", folder["second"]);
        await Eventually.TrueAsync(() => Task.FromResult(File.Exists(folder["second/mutes.ndjson"])));

        hold.CommandText = "DELETE FROM mutes; DELETE FROM changes; COMMIT";
        await hold.ExecuteNonQueryAsync();

        Assert.Equal((0, Files("first")), ((await export).ExitCode, Files("second")));
    }

    private string Files(string name) =>
        string.Concat(
            Directory
                .GetFiles(folder[name])
                .Order()
                .Select(file => $"{Path.GetFileName(file)}\n{File.ReadAllText(file)}")
        );
}
