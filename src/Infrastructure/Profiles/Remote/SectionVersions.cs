using Microsoft.EntityFrameworkCore;
using Social.Domain;
using Social.Domain.Entities;
using Social.Domain.Users;
using Social.Infrastructure.Data;
using Social.Infrastructure.Users;

namespace Social.Infrastructure.Profiles.Remote;

/// <summary>
/// Counts how often a remote value was declared changed. Deleting it from Redis would not be enough: Redis may be down
/// just then, or a fetch that began earlier may write the old value back.
/// </summary>
public sealed class SectionVersions(Database database, Writer writer, SharedTier shared)
{
    /// <exception cref="RefusedException">The user does not exist.</exception>
    public async Task ForgetAsync(UserRef name, RemoteSection section, CancellationToken ct)
    {
        var id = await writer.RunAsync(write => RaiseAsync(write, name, section.Name, ct), ct);
        shared.Forget(id, section.Name);
    }

    /// <summary>By user key. A user who is left out has version 0.</summary>
    internal Task<Dictionary<int, long>> ReadAsync(string section, int[] keys, CancellationToken ct) =>
        database.ReadAsync(db =>
            db.Set<SectionVersion>()
                .Where(row => row.Section == section && keys.Contains(row.UserKey))
                .Select(row => new { row.UserKey, row.Version })
                .ToDictionaryAsync(row => row.UserKey, row => row.Version, ct)
        );

    /// <returns>The user's id.</returns>
    private static async Task<string> RaiseAsync(Write write, UserRef name, string section, CancellationToken ct)
    {
        var named = write.Db.Users.Named([name]).Select(user => new { user.Key, user.Id });
        var user = await named.SingleOrDefaultAsync(ct) ?? throw RefusedException.UserNotFound(name.Text);
        await write.LockAsync([Locks.User(user.Key) with { Exclusive = false }], ct);
        write.Queue(
            """
            INSERT INTO section_versions AS known (user_key, section, version)
            SELECT key, {1}, 1 FROM users WHERE key = {0}
            ON CONFLICT (user_key, section) DO UPDATE SET version = known.version + 1
            """,
            user.Key,
            section
        );
        write.Log(Change.OfRemoteSections(user.Key, user.Id, section));
        return user.Id;
    }
}
