using System.Runtime.CompilerServices;
using Microsoft.EntityFrameworkCore;
using Social.Domain.Entities;
using Social.Domain.Relationships;
using Social.Infrastructure.Caching;
using Social.Infrastructure.Data;
using Social.Infrastructure.Users;

namespace Social.Infrastructure.Suggestions;

/// <summary>Reads whom a user has dismissed.</summary>
internal sealed class Dismissals
{
    private const int MostCached = 4000;
    private const int ExportBatch = 1000;

    private readonly Database database;
    private readonly Caches caches;

    // Null for a user who has too many.
    private readonly LazyCache<int, int[]?> byUser;

    public Dismissals(Database database, Caches caches)
    {
        this.database = database;
        this.caches = caches;
        byUser = caches.Create(
            new CacheDefinition<int, int[]?>("dismissals", LoadAsync, keys => sizeof(int) * (keys?.Length ?? 0))
            {
                MostGatheredKeys = 1,
            },
            Evict
        );
    }

    /// <summary>Those of the others whom the user has dismissed.</summary>
    public async ValueTask<HashSet<int>> FindAmongAsync(int user, int[] others, CancellationToken ct)
    {
        if (caches.AreUsable && await byUser.GetAsync(user, ct) is { } all)
        {
            return [.. others.Where(other => Array.BinarySearch(all, other) >= 0)];
        }

        return await database.ReadAsync(db =>
            KeysOf(db, user).Where(key => Planner.IsAmong(key, others)).ToHashSetAsync(ct)
        );
    }

    /// <summary>All whom the user has dismissed and who exist to them, in batches, each with its date.</summary>
    public async IAsyncEnumerable<Seen[]> ReadAllAsync(int user, [EnumeratorCancellation] CancellationToken ct)
    {
        var viewer = new Viewer(user, IsAdmin: false);
        var before = int.MaxValue;
        while (await ReadBatchAsync(user, before, ct) is [.., var last] batch)
        {
            var seen = batch.Select(row => row with { Viewer = viewer });
            yield return [.. seen.Where(row => row.Summary.IsPresent && row.Access != Access.None)];
            before = last.Key;
        }
    }

    private static IQueryable<int> KeysOf(SocialDb db, int user) =>
        db.Set<Dismissal>().Where(row => row.FromKey == user).Select(row => row.ToKey);

    private static void Evict(LazyCache<int, int[]?> cache, Change change)
    {
        if (change.Kind == ChangeKind.Dismissal)
        {
            cache.RemoveUnless(change.UserKey, keys => keys is null);
        }
    }

    private Task<Seen[]> ReadBatchAsync(int user, int before, CancellationToken ct) =>
        database.ReadAsync(db =>
        {
            var rows =
                from dismissal in db.Set<Dismissal>()
                join other in db.Users on dismissal.ToKey equals other.Key
                where dismissal.FromKey == user && dismissal.ToKey < before
                orderby dismissal.ToKey descending
                select new UserRow
                {
                    Key = other.Key,
                    At = dismissal.At,
                    Until = null,
                    User = other,
                };
            return rows.Take(ExportBatch).SelectSeen(db, user).ToArrayAsync(ct);
        });

    private async Task<int[]?[]> LoadAsync(int[] users, CancellationToken ct)
    {
        var loaded = new List<int[]?>();
        foreach (var user in users)
        {
            var keys = await database.ReadAsync(db =>
                KeysOf(db, user).OrderBy(key => key).Take(MostCached + 1).ToArrayAsync(ct)
            );
            loaded.Add(keys.Length > MostCached ? null : keys);
        }

        return [.. loaded];
    }
}
