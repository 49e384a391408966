using System.Text.Json.Nodes;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Time.Testing;
using Social.Api.Tests.Events;

namespace Social.Api.Tests.Upgrades;

/// <summary>
/// Opens what each release stored. A release's folder has one small store twice, as <c>pg_dump --inserts</c> and as an
/// export, and in <c>answers.json</c> what that release answered, to requests with its cursors too. Never change one.
/// </summary>
public sealed class ReleaseTests : ApiTest
{
    [Theory]
    [MemberData(nameof(Releases.All), MemberType = typeof(Releases))]
    public async Task A_database_opens_whole_and_its_cursors_and_stream_ids_go_on(string release)
    {
        var database = await NewDatabaseAsync(migrated: false);
        await database.ExecuteAsync(await File.ReadAllTextAsync(Releases.PathOf(release, "database.sql")));
        Assert.Equal(0, (await TestCommand.RunAsync(database, "migrate")).ExitCode);

        await AssertExportsAsRecordedAsync(release, database);
        var (api, recorded) = await CompareAsync(release, database, withCursors: true);

        var stream = Own(
            await EventReader.OpenAsync(api.Admin, "events/stream", (string)recorded["stream"]!["lastEventId"]!)
        );
        await new Cast(api).AddFollowersAsync("ann", "later", 1);
        string[] expected =
        [
            .. recorded["stream"]!["then"]!.AsArray().Select(one => (string)one!),
            "later001 followed",
        ];
        Assert.Equal(expected, await stream.TakeAsync(expected.Length));
    }

    [Theory]
    [MemberData(nameof(Releases.All), MemberType = typeof(Releases))]
    public async Task An_export_folder_opens_whole(string release)
    {
        var database = await NewDatabaseAsync();
        var import = await TestCommand.RunAsync(database, "import", "all", Releases.PathOf(release, "export"));
        Assert.True(import.ExitCode == 0, import.Error);

        await AssertExportsAsRecordedAsync(release, database);
        await CompareAsync(release, database, withCursors: false);
    }

    [Fact]
    public async Task Events_restored_from_a_cluster_with_higher_transaction_ids_are_not_announced_again()
    {
        var database = await NewDatabaseAsync();
        await using (var before = await TestNode.StartAsync(database, []))
        {
            await new Cast(before.Api).AddAsync("ann");
            await new Cast(before.Api).AddFollowersAsync("ann", "old", 1);
        }

        await database.ExecuteAsync("UPDATE changes SET xid = (pg_current_xact_id()::text::bigint + 5000)::text::xid8");
        var api = Own(await TestNode.StartAsync(database, [])).Api;
        var stream = Own(await EventReader.OpenAsync(api.Admin, "events/stream"));

        await database.ExecuteAsync(
            "DO $$ BEGIN FOR turn IN 1..5000 LOOP PERFORM pg_current_xact_id(); COMMIT; END LOOP; END $$"
        );
        await new Cast(api).AddFollowersAsync("ann", "new", 1);

        Assert.Equal(["new001 followed"], await stream.TakeAsync(1));
    }

    // A later release may add members, so only the recorded ones are compared.
    private static JsonNode? Only(JsonNode? recorded, JsonNode? actual) =>
        (recorded, actual) switch
        {
            (JsonObject known, JsonObject members) => new JsonObject(
                members
                    .Where(member => known.ContainsKey(member.Key))
                    .Select(member => KeyValuePair.Create(member.Key, Only(known[member.Key], member.Value)))
            ),
            (JsonArray known, JsonArray items) => new JsonArray([
                .. items.Select((item, index) => Only(known.ElementAtOrDefault(index), item)),
            ]),
            _ => actual?.DeepClone(),
        };

    // An export has what no answer shows, such as held edges and blocks on deleted ids.
    private static async Task AssertExportsAsRecordedAsync(string release, TestDatabase database)
    {
        await using var folder = new TempFolder();
        Assert.Equal(0, (await TestCommand.RunAsync(database, "export", folder.Path)).ExitCode);
        foreach (var file in Directory.GetFiles(Releases.PathOf(release, "export"), "*.ndjson"))
        {
            var recorded = await RowsAsync(file);
            var exported = await RowsAsync(folder[Path.GetFileName(file)]);
            Assert.Equal(recorded.ToJsonString(), Only(recorded, exported)!.ToJsonString());
        }
    }

    private static async Task<JsonArray> RowsAsync(string file) =>
        [.. (await File.ReadAllLinesAsync(file)).Select(line => JsonNode.Parse(line))];

    private async Task<(ApiClient Api, JsonNode Recorded)> CompareAsync(
        string release,
        TestDatabase database,
        bool withCursors
    )
    {
        var recorded = JsonNode.Parse(await File.ReadAllTextAsync(Releases.PathOf(release, "answers.json")))!;

        // The clock stands at the day of the recording, or the events would have expired.
        var clock = new FakeTimeProvider((DateTimeOffset)recorded["at"]!);
        var api = Own(
            await TestNode.StartAsync(database, [], services => services.AddSingleton<TimeProvider>(clock))
        ).Api;
        var answers = recorded["answers"]!
            .AsObject()
            .Where(answer => withCursors || !answer.Key.Contains("cursor="))
            .ToList();
        Assert.NotEmpty(answers);
        foreach (var (path, answer) in answers)
        {
            Assert.Equal(
                $"{path} {answer!.ToJsonString()}",
                $"{path} {Only(answer, (await api.Admin.GetAsync(path)).Json)?.ToJsonString()}"
            );
        }

        Assert.Equal(0, (await TestCommand.RunAsync(database, "check")).ExitCode);
        return (api, recorded);
    }
}
