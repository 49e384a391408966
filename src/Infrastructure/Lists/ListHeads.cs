using Microsoft.EntityFrameworkCore;
using Social.Domain.Relationships;
using Social.Infrastructure.Caching;
using Social.Infrastructure.Data;
using Social.Infrastructure.Follows;

namespace Social.Infrastructure.Lists;

/// <summary>A row of a list, without its user.</summary>
internal readonly record struct ListEntry(int Key, DateTime At);

/// <summary>Caches the newest rows of follower and following lists, which most requests ask for. They are the same for every viewer.</summary>
public sealed class ListHeads
{
    // A page of the default size, or of the largest, with room for some blocked rows.
    private static readonly int[] Sizes = [56, 256];

    private readonly Database database;
    private readonly LazyCache<HeadKey, ListEntry[]> heads;

    public ListHeads(Database database, Caches caches)
    {
        this.database = database;
        heads = caches.Create(
            new CacheDefinition<HeadKey, ListEntry[]>("heads", CacheShares.ListHeads, LoadAsync, rows => rows.Length * 16),
            (cache, change) =>
            {
                if (change.OtherKey is not { } other)
                {
                    return;
                }

                foreach (var size in Sizes)
                {
                    cache.Remove(new(ListKind.Followers, change.UserKey, size));
                    cache.Remove(new(ListKind.Following, change.UserKey, size));
                    cache.Remove(new(ListKind.Followers, other, size));
                    cache.Remove(new(ListKind.Following, other, size));
                }
            });
    }

    /// <summary>The list's first rows for this viewer, or null when no head is sure to hold enough of them.</summary>
    internal async ValueTask<ListEntry[]?> TakeAsync(ListQuery query, Viewer viewer, Ties ties, int count, CancellationToken ct)
    {
        var size = Array.Find(Sizes, size => size >= count + ties.Blocks);
        if (size == 0 || query is not { Kind: ListKind.Followers or ListKind.Following, Sort: ListSort.Newest } || query.Filters != ListFilters.None)
        {
            return null;
        }

        var head = await heads.GetAsync(new(query.Kind, query.Owner, size), ct);
        return ties.Blocks == 0
            ? head[..Math.Min(count, head.Length)]
            : [.. head.Where(row => !ties.With(row.Key).Has(Visibility.Unlisted(viewer))).Take(count)];
    }

    private async Task<ListEntry[][]> LoadAsync(HeadKey[] keys, CancellationToken ct)
    {
        var (kind, owner, size) = keys.Single();
        await using var db = database.Read();
        return
        [
            await db.List(new(kind, owner, ListSort.Newest, ListFilters.None), default, withUsers: false).From(ListSort.Newest, null)
                .Take(size).Select(row => new ListEntry(row.Key, row.At)).ToArrayAsync(ct),
        ];
    }

    private readonly record struct HeadKey(ListKind Kind, int Owner, int Size);
}
