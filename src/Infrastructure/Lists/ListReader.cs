using Social.Domain.Relationships;
using Social.Domain.Users;
using Social.Infrastructure.Caching;
using Social.Infrastructure.Data;
using Social.Infrastructure.Follows;
using Social.Infrastructure.Users;

namespace Social.Infrastructure.Lists;

/// <param name="Next">Null exactly at the end.</param>
public sealed record ListPage(Seen[] Items, ListPosition? Next);

/// <summary>Takes one page of a list, with each row's summary and pair.</summary>
public sealed class ListReader(
    Database database,
    PageQueries pages,
    Caches caches,
    ListHeads heads,
    Summaries summaries,
    Pairs pairs
)
{
    private readonly ListSlices slices = new(database, caches);

    public async ValueTask<ListPage> ReadAsync(
        ListQuery query,
        Viewer viewer,
        ListPosition? after,
        int limit,
        CancellationToken ct
    )
    {
        var first = after is null ? await heads.TakeAsync(query, viewer, limit, ct) : null;
        if (first is not null && await SeeAsync(first.Entries, viewer, first.Ties, ct) is { } rows)
        {
            return new(rows, first.Next);
        }

        return await QueryAsync(query, viewer, after, limit, ct);
    }

    /// <summary>Searches all users. The user whose handle is the term itself comes first.</summary>
    public async ValueTask<ListPage> SearchAsync(
        ListQuery query,
        Viewer viewer,
        ListPosition? after,
        int limit,
        CancellationToken ct
    )
    {
        if (query.IsByRelevance)
        {
            return Cut(await ReadJoinedAsync(new(query, viewer, after, limit + 1), ct), limit, ListSort.Oldest);
        }

        var term = SearchWords.Of(query.Filters.Term).Handle ?? "";
        var exact = after is null ? await FindHandleAsync(term, query.Filters, viewer, ct) : [];

        // One row more again, since the exact match may be among these.
        var matches = await ReadJoinedAsync(new(query, viewer, after, limit + 2), ct);
        var others = matches.Where(user => Handle.Fold(user.Summary.Account.Handle) != term);
        var page = Cut([.. exact, .. others], limit, ListSort.Handle);

        // A page of only the exact match has passed none of the others.
        return page.Next?.Handle == term ? page with { Next = page.Next with { Handle = "" } } : page;
    }

    /// <summary>Reads the page without asking for the list's head.</summary>
    internal async ValueTask<ListPage> QueryAsync(
        ListQuery query,
        Viewer viewer,
        ListPosition? after,
        int limit,
        CancellationToken ct
    )
    {
        // One row more than the page tells whether there is a next one.
        var page = new PageRequest(query, viewer, after, limit + 1);

        // Without caches, reading keys and summaries apart pays only where both are gathered.
        var readsApart = caches.AreUsable ? FitsEntries(query) : Slice.CanServe(query);
        if (readsApart && await pairs.FindTiesAsync(viewer, ct) is { } ties)
        {
            // Keys from the edges' index, and summaries from their cache.
            var entries = await slices.FindAsync(page, ties, ct)
                ?? await pages.EntriesAsync(page with { MayHaveBlocks = ties.Blocks > 0 }, ct);
            if (await SeeAsync(entries, viewer, ties, ct) is { } rows)
            {
                return Cut(rows, limit, query.Sort);
            }
        }

        return Cut(await ReadJoinedAsync(page, ct), limit, query.Sort);
    }

    // An entry has a key and a date, and no room for the end of an edge.
    private static bool FitsEntries(ListQuery query) => !query.NeedsUsers() && !query.Kind.Side().Kind.CanEnd;

    private static ListPage Cut(Seen[] rows, int limit, ListSort sort)
    {
        if (rows.Length <= limit)
        {
            return new(rows, null);
        }

        var last = rows[limit - 1];
        var handle = sort == ListSort.Handle ? Handle.Fold(last.Summary.Account.Handle) : "";
        return new(rows[..limit], new(last.At, last.Key, handle));
    }

    private async ValueTask<Seen[]> FindHandleAsync(
        string term,
        ListFilters filters,
        Viewer viewer,
        CancellationToken ct
    )
    {
        if (!Handle.IsValid(term) || await summaries.FindAsync([UserRef.ForHandle(term)], ct) is not [{ } found])
        {
            return [];
        }

        var seen = await pairs.SeeAsync(viewer, [found], ct);
        return Array.FindAll(seen, user => user.IsFindable && Passes(user, filters));
    }

    // The filters that narrow a search, for the one row that no statement has filtered.
    private static bool Passes(Seen user, ListFilters filters) =>
        (filters.Verified is null || filters.Verified == user.Summary.Account.Verified)
        && (filters.Known is null || filters.Known == user.Pair.Has(Pair.Following));

    /// <summary>Null if a row's user has just been deleted.</summary>
    private async ValueTask<Seen[]?> SeeAsync(ListEntry[] entries, Viewer viewer, Ties ties, CancellationToken ct)
    {
        var found = await summaries.FindAsync(Array.ConvertAll(entries, entry => entry.Key), ct);
        var rows = new Seen[entries.Length];
        for (var index = 0; index < rows.Length; index++)
        {
            if (found[index] is not { } summary)
            {
                return null;
            }

            rows[index] = new(viewer, summary, ties.With(summary.Key), entries[index].At);
        }

        return rows;
    }

    /// <summary>One statement that joins the users. Their summaries are kept, for the pop-ups that follow.</summary>
    private async Task<Seen[]> ReadJoinedAsync(PageRequest page, CancellationToken ct)
    {
        var ties = await pairs.FindTiesAsync(page.Viewer, ct);
        var keep = summaries.ExpectSummaries();
        var rows = await pages.UsersAsync(
            page with
            {
                MayHaveBlocks = ties is null || ties.Blocks > 0,
                WithPairs = ties is null,
            },
            ct
        );
        Array.ForEach(rows, row => keep(row.Key, row.Summary));
        return Array.ConvertAll(rows, row => row with { Viewer = page.Viewer, Pair = ties?.With(row.Key) ?? row.Pair });
    }
}
