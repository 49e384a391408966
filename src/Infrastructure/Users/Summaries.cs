using System.Collections.Concurrent;
using System.Diagnostics;
using Social.Domain.Entities;
using Social.Domain.Users;
using Social.Infrastructure.Caching;
using Social.Infrastructure.Data;

namespace Social.Infrastructure.Users;

/// <summary>
/// Finds summaries. Null means that there is no such user, which for a name is cached too, until a creation evicts it.
/// </summary>
public sealed class Summaries
{
    // A summary's two places in keysByName, with the text of the handle.
    private const int IndexBytes = 184;

    // Five pages' worth. Larger loads measured slower, since the node then idles while PostgreSQL works.
    private const int MostGatheredKeys = 250;

    private readonly Database database;
    private readonly LazyCache<int, Summary?> byKey;

    // A cache of its own, since a load by name learns the key too late to have put an entry under it first.
    private readonly LazyCache<UserRef, Summary?> byName;

    // The names of the summaries in byKey, so that a user whom a list has shown is not read again.
    private readonly ConcurrentDictionary<UserRef, int> keysByName = [];

    // When each name last changed hands on this node, as a Stopwatch timestamp. Names share slots.
    private readonly long[] nameChanges = new long[1 << 12];

    private readonly PreparedQuery<int[], Seen> withKeys = new(Placeholders.Keys, (db, keys) =>
        db.Users.WithKeys(keys).AsRows().SelectSeen(db)
    );

    private readonly PreparedQuery<string[], Seen> withIds = new(Placeholders.Ids, (db, ids) =>
        db.Users.Named(ids, handles: []).AsRows().SelectSeen(db)
    );

    private readonly PreparedQuery<string[], string[], Seen> withIdsOrHandles = new(
        Placeholders.Ids,
        Placeholders.Handles,
        (db, ids, handles) => db.Users.Named(ids, handles).AsRows().SelectSeen(db)
    );

    public Summaries(Database database, Caches caches)
    {
        this.database = database;

        // In this order, since a load by name may copy from byKey: the source must be evicted before the copy.
        byKey = caches.Create(
            new CacheDefinition<int, Summary?>("summaries", LoadAsync, summary => IndexBytes + SizeOf(summary))
            {
                // A key comes from a row that was just read, so its user may only be too new for a standby.
                HasExpired = summary => summary is null,
                MostGatheredKeys = MostGatheredKeys,
                OnKept = Index,
                OnDropped = Unindex,
            },
            EvictKey
        );
        byName = caches.Create(
            new CacheDefinition<UserRef, Summary?>("names", LoadAsync, SizeOf)
            {
                LoadsAtOnce = 1,
                SizeOfKey = name => 24 + (sizeof(char) * name.Text.Length),
            },
            EvictNames
        );
    }

    internal EditClock Edits { get; } = new();

    public ValueTask<Summary?[]> FindAsync(UserRef[] names, CancellationToken ct) => byName.GetManyAsync(names, ct);

    public ValueTask<Summary?[]> FindAsync(int[] keys, CancellationToken ct) => byKey.GetManyAsync(keys, ct);

    /// <summary>Call it before a statement that joins the users, and hand the result each key and summary.</summary>
    internal Action<int, Summary?> ExpectSummaries() => byKey.ExpectValues();

    /// <summary>For a user whom a write has found, and whom another node may have created only just now.</summary>
    internal void ForgetAbsence(UserRef name) => byName.RemoveUnless(name, summary => summary is not null);

    private static int SizeOf(Summary? summary) => summary?.Bytes ?? 0;

    private static UserRef[] NamesOf(Summary? summary)
    {
        if (summary is not { IsPresent: true, Account: var account })
        {
            return [];
        }

        return [UserRef.ForId(account.Id), UserRef.ForHandle(account.Handle)];
    }

    private void EvictNames(LazyCache<UserRef, Summary?> cache, Change change)
    {
        if (change is not { Kind: ChangeKind.User, Names: { } names })
        {
            return;
        }

        foreach (var name in names.Select(UserRef.Parse).OfType<UserRef>())
        {
            Volatile.Write(ref LastChangeOf(name), Stopwatch.GetTimestamp());
            cache.Remove(name);
        }
    }

    private void EvictKey(LazyCache<int, Summary?> cache, Change change)
    {
        if (change.Kind == ChangeKind.User)
        {
            // In this order: whoever reads the new count can no longer get the old summary.
            cache.Remove(change.UserKey);
            Edits.NoteEdit(change.UserKey);
        }
    }

    private void Index(Summary? summary)
    {
        foreach (var name in NamesOf(summary))
        {
            keysByName[name] = summary!.Key;
        }
    }

    private void Unindex(Summary? summary)
    {
        foreach (var name in NamesOf(summary))
        {
            keysByName.TryRemove(KeyValuePair.Create(name, summary!.Key));
        }
    }

    private ref long LastChangeOf(UserRef name) => ref nameChanges[(uint)name.GetHashCode() % nameChanges.Length];

    private Summary? FindShown(UserRef name)
    {
        // Its last owner may have given it up on another node, and this one may not have heard of that yet.
        if (Stopwatch.GetElapsedTime(Volatile.Read(ref LastChangeOf(name))) < Freshness.Promise)
        {
            return null;
        }

        // The index only says where to look. The summary itself must still have the name.
        if (!keysByName.TryGetValue(name, out var key) || !byKey.TryGet(key, out var summary))
        {
            return null;
        }

        return NamesOf(summary).Contains(name) ? summary : null;
    }

    private async Task<Summary?[]> LoadAsync(int[] keys, CancellationToken ct)
    {
        var rows = await database.ReadAsync(db => withKeys.RunAsync(db, keys, ct));
        var found = rows.ToDictionary(row => row.Key, row => row.Summary);
        return Array.ConvertAll(keys, found.GetValueOrDefault);
    }

    private async Task<Summary?[]> LoadAsync(UserRef[] names, CancellationToken ct)
    {
        var found = new Dictionary<UserRef, Summary>();
        var unknown = new List<UserRef>();
        foreach (var name in names)
        {
            if (FindShown(name) is { } shown)
            {
                found[name] = shown;
            }
            else
            {
                unknown.Add(name);
            }
        }

        if (unknown.Count > 0)
        {
            foreach (var row in await ReadAsync(unknown.Ids(), unknown.Handles(), ct))
            {
                Array.ForEach(NamesOf(row.Summary), name => found[name] = row.Summary);
            }
        }

        return Array.ConvertAll(names, found.GetValueOrDefault);
    }

    private Task<List<Seen>> ReadAsync(string[] ids, string[] handles, CancellationToken ct) =>
        database.ReadAsync(db =>
            handles.Length == 0 ? withIds.RunAsync(db, ids, ct) : withIdsOrHandles.RunAsync(db, ids, handles, ct)
        );
}
