using System.Globalization;
using System.Text.Json;
using Social.Domain;
using Social.Domain.Entities;
using Social.Infrastructure.Transfer.Exporting;
using static Social.Infrastructure.Transfer.Restoring.ExportFile;

namespace Social.Infrastructure.Transfer.Restoring;

/// <summary>Restores the events of an export, after its users.</summary>
internal static class EventFiles
{
    private const string Columns = """
        one_id text, other_id text, has_other bool, at timestamptz, number bigint, kind smallint, quiet bool,
        until timestamptz
        """;

    private static readonly string FinishSql = $"""
        INSERT INTO recent_events (user_key, other_key, kind, at, repeated)
        SELECT user_key, other_key, kind, max(at), false FROM changes
        WHERE other_key IS NOT NULL AND at > now() - interval '{RecentEvent.Life.TotalHours} hours'
        GROUP BY user_key, other_key, kind;
        SELECT setval(ids, greatest(nextval(ids), (SELECT max(id) FROM changes)))
        FROM pg_get_serial_sequence('changes', 'id') AS ids
        """;

    /// <param name="adminEvents">Null if the folder has none.</param>
    public static async Task RestoreAsync(ExportFile events, ExportFile? adminEvents, CancellationToken ct)
    {
        // What is left in the log is about users who are gone.
        await events.Write.ExecuteAsync("DELETE FROM changes", ct);
        await RestoreAsync(events, ct);
        if (adminEvents is not null)
        {
            await RestoreAsync(adminEvents, ct);
        }

        await events.Write.ExecuteAsync(FinishSql, ct);
    }

    private static async Task RestoreAsync(ExportFile file, CancellationToken ct)
    {
        await file.StageAsync(Columns, ReadEvent, ct);
        await file.RefuseRepeatsAsync("number", "id", ct);
        await file.RefuseAnyAsync(
            $"SELECT line FROM {file.Table} JOIN changes ON id = number",
            $"A row of {Manifest.FileOf(Manifest.Events)} has the same id.",
            ct
        );

        // Transaction 0 is before every snapshot, so no stream or webhook announces these anew.
        await file.InsertPairsAsync(
            $"""
            INSERT INTO changes (id, xid, at, kind, user_key, other_key, quiet, until)
            SELECT number, '0', at, kind, one.key, CASE WHEN has_other THEN other.key END, quiet, until
            FROM {file.Table} {BothUsers} ORDER BY number
            """,
            ct
        );
    }

    private static object?[] ReadEvent(JsonElement row)
    {
        // A folder has nothing of a deleted user but a hash.
        var kind = Option.Parse<ChangeKind>(Text(row, "type")) ?? ChangeKind.Everything;
        if (kind is < ChangeKind.Followed or ChangeKind.Deleted)
        {
            throw Refuse("'type' is not a type of event that an export has.");
        }

        if (!long.TryParse(Text(row, "id"), NumberStyles.None, CultureInfo.InvariantCulture, out var id))
        {
            throw Refuse("'id' must be a number in a string.");
        }

        var owner = Text(row, "owner");
        var user = kind.HasOther() ? Text(row, "user") : owner;
        var until = kind == ChangeKind.Muted ? TimeOrNull(row, "until") : null;
        return [owner, user, kind.HasOther(), Time(row, "at"), id, (short)kind, IsQuiet(row), until];
    }

    private static bool IsQuiet(JsonElement row)
    {
        if (!row.TryGetProperty("notify", out var notify))
        {
            return false;
        }

        if (notify.ValueKind is not (JsonValueKind.True or JsonValueKind.False))
        {
            throw Refuse("'notify' must be true or false.");
        }

        return !notify.GetBoolean();
    }
}
