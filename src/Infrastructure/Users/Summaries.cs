using Microsoft.EntityFrameworkCore;
using Social.Domain.Entities;
using Social.Domain.Users;
using Social.Infrastructure.Caching;
using Social.Infrastructure.Data;

namespace Social.Infrastructure.Users;

/// <summary>Finds summaries. Null means that there is no such user, which for a name is cached too, until a creation evicts it.</summary>
public sealed class Summaries
{
    private readonly Database database;
    private readonly LazyCache<int, Summary?> byKey;

    // A cache of its own, since a load by name learns the key too late to have put an entry under it first.
    private readonly LazyCache<UserRef, Summary?> byName;

    public Summaries(Database database, Caches caches)
    {
        this.database = database;
        byKey = caches.Create(
            new CacheDefinition<int, Summary?>("summaries", CacheShares.SummariesByKey, LoadAsync, summary => summary?.Bytes ?? 0)
            {
                // A key comes from a row that was just read, so its user may only be too new for a standby.
                HasExpired = summary => summary is null,
            },
            (cache, change) =>
            {
                if (change.Kind == ChangeKind.User)
                {
                    cache.Remove(change.UserKey);
                }
            });
        byName = caches.Create(
            new CacheDefinition<UserRef, Summary?>("names", CacheShares.SummariesByName, LoadAsync, summary => summary?.Bytes ?? 0),
            (cache, change) =>
            {
                foreach (var name in change is { Kind: ChangeKind.User, Names: { } names } ? names.Select(UserRef.Parse).OfType<UserRef>() : [])
                {
                    cache.Remove(name);
                }
            });
    }

    public ValueTask<Summary?[]> FindAsync(UserRef[] names, CancellationToken ct) => byName.GetManyAsync(names, ct);

    public ValueTask<Summary?[]> FindAsync(int[] keys, CancellationToken ct) => byKey.GetManyAsync(keys, ct);

    /// <summary>For users that a write has just found, and that another node may have created too recently for this one to know.</summary>
    internal void ForgetAbsence(IEnumerable<UserRef> names)
    {
        foreach (var name in names)
        {
            byName.RemoveUnless(name, summary => summary is not null);
        }
    }

    private async Task<Summary?[]> LoadAsync(int[] keys, CancellationToken ct)
    {
        await using var db = database.Read();
        var found = await db.Users.Where(user => keys.Contains(user.Key)).AsRows().SelectPeople(db)
            .ToDictionaryAsync(person => person.Account.Key, person => new Summary(person.Account), ct);
        return Array.ConvertAll(keys, found.GetValueOrDefault);
    }

    private async Task<Summary?[]> LoadAsync(UserRef[] names, CancellationToken ct)
    {
        await using var db = database.Read();
        var found = new Dictionary<UserRef, Summary>();
        await foreach (var (account, _, _) in db.Users.Named(names).AsRows().SelectPeople(db).AsAsyncEnumerable().WithCancellation(ct))
        {
            found[UserRef.ForId(account.Id)] = found[UserRef.ForHandle(account.Handle)] = new(account);
        }

        return Array.ConvertAll(names, found.GetValueOrDefault);
    }
}
