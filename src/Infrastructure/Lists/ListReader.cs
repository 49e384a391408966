using Microsoft.EntityFrameworkCore;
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
public sealed class ListReader(Database database, Caches caches, ListHeads heads, Summaries summaries, Pairs pairs)
{
    public async ValueTask<ListPage> ReadAsync(ListQuery query, Viewer viewer, ListPosition? after, int limit, CancellationToken ct)
    {
        var ties = await pairs.FindTiesAsync(viewer, ct);
        var take = new Take(query, viewer, ties, after, limit + 1);
        var rows = (ties is not null && caches.AreUsable && !query.NeedsUsers() ? await FromCachesAsync(take, ties, ct) : null)
            ?? await FromOneStatementAsync(take, ct);
        return Cut(rows, limit, query.Sort);
    }

    /// <summary>Searches all users, by handle. The user whose handle is the term itself comes first.</summary>
    public async ValueTask<ListPage> SearchAsync(ListQuery query, Viewer viewer, ListPosition? after, int limit, CancellationToken ct)
    {
        var term = query.Filters.Term ?? "";
        Seen[] exact = [];
        if (after is null && Handle.IsValid(term) && await summaries.FindAsync([UserRef.ForHandle(term)], ct) is [{ } found])
        {
            exact = [.. (await pairs.SeeAsync(viewer, [found], ct)).Where(user => !user.Pair.Has(Visibility.Unlisted(viewer)))];
        }

        var rest = await FromOneStatementAsync(new(query, viewer, await pairs.FindTiesAsync(viewer, ct), after, limit + 2), ct);
        var page = Cut([.. exact, .. rest.Where(user => Handle.Fold(user.Summary.Account.Handle) != term)], limit, ListSort.Handle);
        return page.Next?.Handle == term ? page with { Next = page.Next with { Handle = "" } } : page;
    }

    // One row more than the page was taken, to learn whether there is a next one.
    private static ListPage Cut(Seen[] rows, int limit, ListSort sort)
    {
        if (rows.Length <= limit)
        {
            return new(rows, null);
        }

        var last = rows[limit - 1];
        return new(rows[..limit], new(last.At, last.Key, sort == ListSort.Handle ? Handle.Fold(last.Summary.Account.Handle) : ""));
    }

    /// <summary>Keys from the cached head or the edges' index, summaries from their cache. Null if a row's user has just been deleted.</summary>
    private async ValueTask<Seen[]?> FromCachesAsync(Take take, Ties ties, CancellationToken ct)
    {
        var entries = take.After is null ? await heads.TakeAsync(take.Query, take.Viewer, ties, take.Count, ct) : null;
        if (entries is null)
        {
            await using var db = database.Read();
            entries = await take.Rows(db, withUsers: false).Select(row => new ListEntry(row.Key, row.At)).ToArrayAsync(ct);
        }

        var found = await summaries.FindAsync(Array.ConvertAll(entries, entry => entry.Key), ct);
        var rows = new Seen[entries.Length];
        for (var index = 0; index < rows.Length; index++)
        {
            if (found[index] is not { } summary)
            {
                return null;
            }

            rows[index] = new(take.Viewer, summary, ties.With(summary.Key), entries[index].At);
        }

        return rows;
    }

    private async Task<Seen[]> FromOneStatementAsync(Take take, CancellationToken ct)
    {
        await using var db = database.Read();
        var people = await take.Rows(db, withUsers: true).SelectPeople(db, take.Ties is null ? take.Viewer.Key : null).ToArrayAsync(ct);
        return Array.ConvertAll(people, person => new Seen(take.Viewer, new(person.Account), take.Ties?.With(person.Account.Key) ?? person.Pair, person.At));
    }

    private sealed record Take(ListQuery Query, Viewer Viewer, Ties? Ties, ListPosition? After, int Count)
    {
        public IQueryable<UserRow> Rows(SocialDb db, bool withUsers) =>
            db.List(Query, Viewer, withUsers, mayHaveBlocks: Ties is not { Blocks: 0 }).From(Query.Sort, After).Take(Count);
    }
}
