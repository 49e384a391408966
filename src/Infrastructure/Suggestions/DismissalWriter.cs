using Microsoft.EntityFrameworkCore;
using Social.Domain;
using Social.Domain.Entities;
using Social.Domain.Relationships;
using Social.Domain.Users;
using Social.Infrastructure.Data;
using Social.Infrastructure.Users;

namespace Social.Infrastructure.Suggestions;

/// <summary>Adds dismissals, and removes those by and of a deleted user.</summary>
internal sealed class DismissalWriter(Writer writer) : IUserCleanup
{
    private const int RemovalBatch = 5000;

    private const string InsertSql = """
        INSERT INTO dismissals (from_key, to_key, at) VALUES ({0}, {1}, now()) ON CONFLICT DO NOTHING
        """;

    // The foreign keys would remove them too, but all in the one transaction that holds the user's lock.
    private const string RemoveSql = """
        DELETE FROM dismissals WHERE ctid = ANY (ARRAY(
            (SELECT ctid FROM dismissals WHERE from_key = {0} LIMIT {1})
            UNION ALL (SELECT ctid FROM dismissals WHERE to_key = {0} LIMIT {1})))
        """;

    /// <summary>Dismissing someone again changes nothing.</summary>
    /// <returns>False if the target does not exist, or not to the actor.</returns>
    public Task<bool> TryAddAsync(UserRef actor, UserRef? target, CancellationToken ct) =>
        writer.RunAsync(write => TryAddAsync(write, actor, target, ct), ct);

    public async Task RemoveAsync(int key, string id, CancellationToken ct)
    {
        int removed;
        do
        {
            removed = await writer.RunAsync(write => RemoveBatchAsync(write, key, ct), ct);
        } while (removed >= RemovalBatch);
    }

    private static async Task<bool> TryAddAsync(Write write, UserRef actor, UserRef? target, CancellationToken ct)
    {
        var db = write.Db;
        var actorKey = await FindKeyAsync(db, actor, ct) ?? throw RefusedException.UserNotFound(actor.Text);
        var targetKey = target is { } name ? await FindKeyAsync(db, name, ct) : null;
        int[] others = targetKey is { } key ? [key] : [];
        await write.LockAsync(Locks.PairsOf(actorKey, others), ct);

        int[] both = [actorKey, .. others];
        var users = await db.Users.Present().WithKeys(both).AsRows().SelectSeen(db, actorKey).ToListAsync(ct);
        var found = users.ToDictionary(user => user.Key, user => user with { Viewer = new(actorKey, IsAdmin: false) });
        if (!found.TryGetValue(actorKey, out var self))
        {
            throw RefusedException.UserNotFound(actor.Text);
        }

        if (self.Summary.Account.Suspended)
        {
            throw RefusedException.Suspended();
        }

        if (targetKey == actorKey)
        {
            throw new RefusedException(Refusal.InvalidParameter, "Users cannot dismiss themselves.");
        }

        if (targetKey is null || !found.TryGetValue(targetKey.Value, out var other) || other.Access == Access.None)
        {
            return false;
        }

        write.Queue(InsertSql, actorKey, other.Key);
        write.Log(new Change { Kind = ChangeKind.Dismissal, UserKey = actorKey });
        return true;
    }

    private static Task<int?> FindKeyAsync(SocialDb db, UserRef name, CancellationToken ct) =>
        db.Users.Named([name]).Select(user => (int?)user.Key).SingleOrDefaultAsync(ct);

    private static async Task<int> RemoveBatchAsync(Write write, int key, CancellationToken ct)
    {
        await write.LockAsync([], ct);
        return await write.Db.Database.ExecuteSqlRawAsync(RemoveSql, [key, RemovalBatch], ct);
    }
}
