using Social.Domain.Relationships;
using Social.Infrastructure.Follows;

namespace Social.Infrastructure.Lists;

/// <summary>
/// Takes a page of a list as ids alone, in one statement. It makes no summary and fills no cache, which a million rows
/// would only flush.
/// </summary>
internal sealed class IdReader(PageQueries pages, Pairs pairs)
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
