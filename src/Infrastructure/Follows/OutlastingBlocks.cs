using Microsoft.EntityFrameworkCore;
using Social.Domain.Entities;
using Social.Infrastructure.Data;
using Social.Infrastructure.Data.Tables;
using Social.Infrastructure.Users;

namespace Social.Infrastructure.Follows;

/// <summary>Keeps the blocks on a deleted user under a hash of their id, and brings them back with that id.</summary>
internal static class OutlastingBlocks
{
    private static readonly string Hash = IdRecordTables.HashSql("{0}");

    private static readonly string KeepSql = $$"""
        INSERT INTO outlasting_blocks (id_hash, from_key, at)
        SELECT {{Hash}}, from_key, at FROM blocks WHERE to_key = {1} AND from_key = ANY ({2}) ON CONFLICT DO NOTHING
        """;

    private static readonly string BlockersSql = $"SELECT from_key FROM outlasting_blocks WHERE id_hash = {Hash}";

    /// <summary>Call it before those blocks are removed, with their locks held.</summary>
    public static void Keep(Write write, int key, string id, int[] blockers)
    {
        if (blockers.Length > 0)
        {
            write.Queue(KeepSql, id, key, blockers);
        }
    }

    /// <summary>For a new user, whom no other transaction can see yet.</summary>
    public static async Task RestoreAsync(Write write, int key, string id, CancellationToken ct)
    {
        var blockers = await write.Db.Database.SqlQueryRaw<int>(BlockersSql, id).ToListAsync(ct);
        if (blockers.Count == 0)
        {
            return;
        }

        // So that no blocker's deletion begins meanwhile, and misses the block.
        await write.LockAsync(blockers.Select(blocker => Locks.User(blocker) with { Exclusive = false }), ct);
        await EdgeEvents.RunAsync(write, ChangeKind.Blocked, RestoreSql("SELECT {0}"), [key], ct);
    }

    /// <summary>Puts the blocks on some users in force again.</summary>
    /// <param name="users">A query for their keys.</param>
    public static string RestoreSql(string users) =>
        $"""
            WITH kept AS (
                DELETE FROM outlasting_blocks USING users
                WHERE users.key IN ({users}) AND id_hash = {IdRecordTables.HashSql("users.id")}
                RETURNING from_key, users.key, at)
            INSERT INTO blocks (from_key, to_key, at)
            SELECT kept.* FROM kept JOIN users ON users.key = from_key WHERE {Presence.Sql()}
            ON CONFLICT DO NOTHING
            """;
}
