using System.Security.Cryptography;
using System.Text.Json;
using Social.Domain.Entities;
using Social.Infrastructure.Follows;
using Social.Infrastructure.Transfer.Exporting;
using static Social.Infrastructure.Transfer.Restoring.ExportFile;

namespace Social.Infrastructure.Transfer.Restoring;

/// <summary>Restores the files that an export has only when it needs them, after the users and edges.</summary>
internal static class OptionalFiles
{
    /// <summary>By the file's name in the manifest.</summary>
    public static OrderedDictionary<string, Func<ExportFile, CancellationToken, Task>> All { get; } =
        new()
        {
            [Manifest.Suspensions] = RestoreSuspensionsAsync,
            [Manifest.OutlastingBlocks] = RestoreOutlastingBlocksAsync,
            [Manifest.RecentFollows] = RestoreRecentFollowsAsync,
            [Manifest.Dismissals] = RestoreDismissalsAsync,
        };

    private static async Task RestoreSuspensionsAsync(ExportFile file, CancellationToken ct)
    {
        await file.StageAsync("user_id text", row => [Text(row, "id")], ct);
        await file.RefuseRepeatsAsync("user_id", "id", ct);
        await RefuseUnknownUsersAsync(file, ct);
        await file.Write.ExecuteAsync(
            $"UPDATE users SET suspended = true FROM {file.Table} WHERE id = user_id; ANALYZE users (suspended)",
            ct
        );
        foreach (var kind in EdgeKinds.Holdable)
        {
            await file.Write.ExecuteAsync(HeldEdges.HoldAllSql(kind), ct);
        }
    }

    private static async Task RestoreOutlastingBlocksAsync(ExportFile file, CancellationToken ct)
    {
        await file.StageAsync(
            "user_id text, id_hash bytea, at timestamptz",
            row => [Text(row, "from"), IdHash(row), Time(row, "createdAt")],
            ct
        );
        await file.RefuseRepeatsAsync("user_id, id_hash", "pair", ct);
        await RefuseUnknownUsersAsync(file, ct);
        await file.Write.ExecuteAsync(
            $"""
            INSERT INTO outlasting_blocks (id_hash, from_key, at)
            SELECT id_hash, key, at FROM {file.Table} JOIN users ON id = user_id
            """,
            ct
        );
    }

    private static async Task RestoreRecentFollowsAsync(ExportFile file, CancellationToken ct)
    {
        await file.StageAsync(
            "id_hash bytea, at timestamptz, count int",
            row => [IdHash(row), Time(row, "at"), Count(row)],
            ct
        );
        await file.RefuseRepeatsAsync("id_hash, at", "hash and time", ct);
        await file.Write.ExecuteAsync(
            $"INSERT INTO recent_follows (id_hash, at, count) SELECT id_hash, at, count FROM {file.Table}",
            ct
        );
    }

    private static async Task RestoreDismissalsAsync(ExportFile file, CancellationToken ct)
    {
        await file.StageAsync(
            "one_id text, other_id text, at timestamptz",
            row => [Text(row, "from"), Text(row, "to"), Time(row, "createdAt")],
            ct
        );
        await file.RefuseRepeatsAsync("one_id, other_id", "pair", ct);
        await file.RefuseAnyAsync(
            $"SELECT line FROM {file.Table} WHERE one_id = other_id",
            "Users cannot dismiss themselves.",
            ct
        );
        await file.InsertPairsAsync(
            $"""
            INSERT INTO dismissals (from_key, to_key, at)
            SELECT one.key, other.key, at FROM {file.Table} {BothUsers}
            """,
            ct
        );
    }

    private static Task RefuseUnknownUsersAsync(ExportFile file, CancellationToken ct) =>
        file.RefuseAnyAsync(
            $"SELECT line FROM {file.Table} WHERE NOT EXISTS (SELECT FROM users WHERE id = user_id)",
            $"The row names a user who is not in {Manifest.FileOf(Manifest.Users)}.",
            ct
        );

    private static byte[] IdHash(JsonElement row)
    {
        const int Digits = 2 * SHA256.HashSizeInBytes;
        var text = Text(row, "idHash");
        if (text.Length != Digits || !text.All(char.IsAsciiHexDigit))
        {
            throw Refuse($"'idHash' must be {Digits} hexadecimal digits.");
        }

        return Convert.FromHexString(text);
    }

    private static int Count(JsonElement row)
    {
        var isNumber = row.TryGetProperty("count", out var value) && value.ValueKind == JsonValueKind.Number;
        if (!isNumber || !value.TryGetInt32(out var count) || count < 1)
        {
            throw Refuse("'count' must be a whole number from 1.");
        }

        return count;
    }
}
