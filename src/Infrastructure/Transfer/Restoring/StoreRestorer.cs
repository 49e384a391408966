using System.Runtime.InteropServices;
using System.Text.Json;
using Social.Domain.Entities;
using Social.Domain.Users;
using Social.Infrastructure.Data;
using Social.Infrastructure.Follows;
using Social.Infrastructure.Transfer.Exporting;
using Social.Infrastructure.Users;
using static Social.Infrastructure.Transfer.Restoring.ExportFile;

namespace Social.Infrastructure.Transfer.Restoring;

/// <summary>Reads an export folder into an empty store, all of it or nothing.</summary>
public sealed class StoreRestorer(EmptyStore store)
{
    public Task RestoreAsync(
        string folder,
        Manifest manifest,
        bool dryRun,
        IProgress<TransferProgress>? progress,
        CancellationToken ct
    )
    {
        return store.FillAsync(FillAsync, FinishAsync, commit: !dryRun, progress, ct);

        ExportFile Open(Write write, string part) => new(write, folder, manifest, part, progress);

        async Task FillAsync(Write write)
        {
            await RestoreUsersAsync(Open(write, Manifest.Users), ct);

            // A folder that is older than a kind of edge has none of it.
            foreach (var kind in EdgeKinds.All.Where(kind => manifest.Rows.ContainsKey(kind.Table)))
            {
                await RestoreEdgesAsync(Open(write, kind.Table), kind, ct);
            }

            // An empty store may still know of its former users' follows.
            await write.ExecuteAsync("DELETE FROM recent_follows", ct);
            foreach (var (part, restore) in OptionalFiles.All.Where(file => manifest.Rows.ContainsKey(file.Key)))
            {
                await restore(Open(write, part), ct);
            }
        }

        async Task FinishAsync(Write write)
        {
            await write.ExecuteAsync(Counters.CountEdges("follows", +1), ct);
            var adminEvents = manifest.Rows.ContainsKey(Manifest.AdminEvents)
                ? Open(write, Manifest.AdminEvents)
                : null;
            await EventFiles.RestoreAsync(Open(write, Manifest.Events), adminEvents, ct);
            progress?.Report(new("Checking the graph"));
            var edgeTables = string.Join(", ", EdgeKinds.Stored.Select(kind => kind.Table));
            await write.ExecuteAsync($"ANALYZE users, {edgeTables}", ct);
            if (await GraphCheck.FindAsync(write.Db, ct) is [var fault, ..])
            {
                throw Refuse($"The export is not a valid graph. {fault}");
            }
        }
    }

    private static async Task RestoreUsersAsync(ExportFile file, CancellationToken ct)
    {
        const string Names = "id, handle, folded_handle, search_text";
        var users = new StoredUsers(file.Write.Db.Model);
        await file.StageAsync(
            $"id text, handle text, folded_handle text, search_text text, {users.Staged}",
            row => ReadUser(row, users),
            ct
        );
        await file.RefuseRepeatsAsync("id", "id", ct);
        await file.RefuseRepeatsAsync("folded_handle", "handle", ct);

        var firstKey = await EmptyStore.ReserveKeysAsync(file.Write, file.Rows, ct);
        var sections = users.Sections.Select(table => $"into_{table.Name} AS ({table.InsertFrom("keyed", "key")})");
        var insertSections = string.Join(",\n", sections);
        await file.Write.ExecuteAsync(
            $"""
            WITH keyed AS (SELECT {firstKey} - 1 + row_number() OVER (ORDER BY line) AS key, * FROM {file.Table}),
            {insertSections}
            INSERT INTO users (key, {Names}, {StoredUsers.Fields}, {Presence.Columns})
            SELECT key, {Names}, {StoredUsers.Fields}, {Presence.OfNewUser} FROM keyed;
            ANALYZE users
            """,
            ct
        );
    }

    private static object?[] ReadUser(JsonElement row, StoredUsers users)
    {
        var body = JsonInput.ParseObject(JsonMarshal.GetRawUtf8Value(row));
        var id = Text(row, "id");
        if (!UserId.IsValid(id))
        {
            throw Refuse($"'id' must be {UserId.Rule}.");
        }

        var user = new User();
        user.Apply(UserJson.Restore(id, body));
        return users.Cells([id, user.Handle, user.FoldedHandle, user.SearchText], user);
    }

    private static async Task RestoreEdgesAsync(ExportFile file, EdgeKind kind, CancellationToken ct)
    {
        await file.StageAsync(
            "one_id text, other_id text, at timestamptz, until timestamptz",
            row =>
                [
                    Text(row, "from"),
                    Text(row, "to"),
                    Time(row, "createdAt"),
                    kind.CanEnd ? TimeOrNull(row, "until") : null,
                ],
            ct
        );
        await file.RefuseRepeatsAsync("one_id, other_id", "pair", ct);
        var times = kind.CanEnd ? "at, until" : "at";
        await file.InsertPairsAsync(
            $"""
            INSERT INTO {kind.Table} (from_key, to_key, {times})
            SELECT one.key, other.key, {times} FROM {file.Table} {BothUsers}
            """,
            ct
        );
    }
}
