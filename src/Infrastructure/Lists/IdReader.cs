using Social.Domain.Relationships;
using Social.Infrastructure.Caching;
using Social.Infrastructure.Follows;
using Social.Infrastructure.Users;

namespace Social.Infrastructure.Lists;

/// <summary>Takes a page of a list as ids alone. It makes no summaries, which would flush their cache.</summary>
internal sealed class IdReader(PageQueries pages, Pairs pairs, UserIds userIds, Caches caches)
{
    /// <returns>The ids, and the place after them, which is null exactly at the end.</returns>
    public async Task<(string[] Ids, ListPosition? Next)> ReadAsync(
        ListQuery query,
        Viewer viewer,
        ListPosition? after,
        int limit,
        CancellationToken ct
    )
    {
        // One row more than the page tells whether there is a next one.
        var page = new PageRequest(query, viewer, after, limit + 1)
        {
            MayHaveBlocks = await MayHaveBlocksAsync(viewer, ct),
        };
        if (caches.AreUsable && !query.NeedsUsers())
        {
            // Keys from the edges' index, which is a small part of the work of joining the users.
            var entries = await pages.EntriesAsync(page, ct);
            if (await userIds.FindAsync([.. entries.Take(limit).Select(entry => entry.Key)], ct) is { } ids)
            {
                return (ids, entries.Length > limit ? new(entries[limit - 1].At, entries[limit - 1].Key) : null);
            }
        }

        return await ReadJoinedAsync(page, limit, ct);
    }

    private async Task<(string[] Ids, ListPosition? Next)> ReadJoinedAsync(
        PageRequest page,
        int limit,
        CancellationToken ct
    )
    {
        var rows = await pages.IdsAsync(page, ct);
        string[] ids = [.. rows.Take(limit).Select(row => row.Id)];
        if (rows.Length <= limit)
        {
            return (ids, null);
        }

        var last = rows[limit - 1];
        return (ids, new(last.At, last.Key, last.Handle));
    }

    private async ValueTask<bool> MayHaveBlocksAsync(Viewer viewer, CancellationToken ct) =>
        Visibility.Unlisted(viewer) != Pair.None && await pairs.FindTiesAsync(viewer, ct) is not { Blocks: 0 };
}
