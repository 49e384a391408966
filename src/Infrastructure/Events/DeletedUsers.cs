using System.Data.Common;
using Social.Domain.Entities;
using Social.Domain.Users;
using Social.Infrastructure.Data;
using Social.Infrastructure.Users;

namespace Social.Infrastructure.Events;

/// <summary>
/// Finds the ids of deleted users. Each is in the event of the deletion, which is that user's last, and so is kept for
/// just as long as any event needs it.
/// </summary>
internal static class DeletedUsers
{
    private static readonly string Sql = $$"""
        SELECT gone.key, last.names[1] FROM unnest({0}) AS gone (key), LATERAL (
            SELECT kind, names FROM changes WHERE user_key = gone.key AND kind >= {{(int)ChangeKind.Followed}}
            ORDER BY id DESC LIMIT 1) AS last
        WHERE last.kind = {{(int)ChangeKind.Deleted}}
        """;

    /// <returns>A stand-in for each of the users whose deletion is in the log.</returns>
    public static async Task<List<Summary>> FindAsync(Database database, int[] keys, CancellationToken ct)
    {
        if (keys is [])
        {
            return [];
        }

        return await database.ReadPrimaryAsync(db => db.ReadAsync(Sql, [keys], rows => rows.ToListAsync(Read, ct), ct));
    }

    private static Summary Read(DbDataReader row)
    {
        var account = new Account(row.GetInt32(0), row.GetString(1), "", "", AvatarUrl: null, Verified: false, new());
        return new(account) { IsPresent = false, IsDeleted = true };
    }
}
