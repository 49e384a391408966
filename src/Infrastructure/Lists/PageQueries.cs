using System.Collections.Concurrent;
using Microsoft.EntityFrameworkCore;
using Social.Domain.Relationships;
using Social.Infrastructure.Data;
using Social.Infrastructure.Users;

namespace Social.Infrastructure.Lists;

/// <summary>A row of a list, without its user.</summary>
internal readonly record struct ListEntry(int Key, DateTime At);

/// <summary>A row of a list, with no more of its user than the id.</summary>
/// <param name="Handle">Folded. Empty unless the list is sorted by it.</param>
internal readonly record struct IdEntry(int Key, DateTime At, string Id, string Handle);

/// <summary>Some rows of a list, for one viewer.</summary>
internal sealed record PageRequest(ListQuery Query, Viewer Viewer, ListPosition? After, int Count)
{
    /// <summary>False spares the block filter.</summary>
    public bool MayHaveBlocks { get; init; }

    /// <summary>Whether the statement must also find how the viewer is related to each row.</summary>
    public bool WithPairs { get; init; }

    public bool DependsOnViewer => Viewer.Key is not null && (MayHaveBlocks || WithPairs);
}

/// <summary>
/// Runs a page as one statement. The unfiltered shapes, which are few and most asked for, are composed once and then
/// compiled and prepared. A filtered one is planned each time, since a million rows need another plan than twenty.
/// </summary>
public sealed class PageQueries(Database database)
{
    private readonly Projection<ListEntry> entries = new(database, ComposeEntries);
    private readonly Projection<Seen> users = new(database, ComposeUsers);
    private readonly Projection<IdEntry> ids = new(database, ComposeIds);

    /// <summary>From the edges' index alone, unless a filter needs the users.</summary>
    internal Task<ListEntry[]> EntriesAsync(PageRequest page, CancellationToken ct) => entries.RunAsync(page, ct);

    internal Task<Seen[]> UsersAsync(PageRequest page, CancellationToken ct) => users.RunAsync(page, ct);

    internal Task<IdEntry[]> IdsAsync(PageRequest page, CancellationToken ct) => ids.RunAsync(page, ct);

    private static IQueryable<ListEntry> ComposeEntries(SocialDb db, PageRequest page) =>
        Rows(db, page, withUsers: false).Select(row => new ListEntry(row.Key, row.At));

    private static IQueryable<Seen> ComposeUsers(SocialDb db, PageRequest page) =>
        Rows(db, page, withUsers: true).SelectSeen(db, page.WithPairs ? page.Viewer.Key : null);

    private static IQueryable<IdEntry> ComposeIds(SocialDb db, PageRequest page)
    {
        var rows = Rows(db, page, withUsers: true);
        if (page.Query.Sort == ListSort.Handle)
        {
            return rows.Select(row => new IdEntry(row.Key, row.At, row.User.Id, row.User.FoldedHandle));
        }

        return rows.Select(row => new IdEntry(row.Key, row.At, row.User.Id, ""));
    }

    private static IQueryable<UserRow> Rows(SocialDb db, PageRequest page, bool withUsers)
    {
        if (page.Query.IsByRelevance)
        {
            return Relevance.Rows(db, page);
        }

        return db.List(page.Query, page.Viewer, withUsers, page.MayHaveBlocks)
            .From(page.Query.Sort, page.After)
            .Take(page.Count);
    }

    private sealed class Projection<T>(Database database, Func<SocialDb, PageRequest, IQueryable<T>> compose)
    {
        private readonly ConcurrentDictionary<PageRequest, CompiledPage> byShape = [];

        private delegate IAsyncEnumerable<T> CompiledPage(
            SocialDb db,
            int owner,
            int viewer,
            DateTime afterTime,
            int afterKey,
            int count
        );

        public Task<T[]> RunAsync(PageRequest page, CancellationToken ct) =>
            database.ReadAsync(db => RunAsync(db, page, ct));

        private async Task<T[]> RunAsync(SocialDb db, PageRequest page, CancellationToken ct)
        {
            if (page.Query.NeedsUsers() || page.Query.Filters != ListFilters.None)
            {
                return await compose(db, page).ToArrayAsync(ct);
            }

            var compiled = byShape.GetOrAdd(ShapeOf(page), Compile, db);
            var rows = compiled(
                db,
                page.Query.Owner,
                page.Viewer.Key.GetValueOrDefault(),
                page.After?.At ?? default,
                page.After?.Key ?? default,
                page.Count
            );
            return await rows.ToArrayAsync(ct);
        }

        /// <summary>
        /// The request with placeholders for its values. All that shapes the statement is still in it.
        /// </summary>
        private static PageRequest ShapeOf(PageRequest page) =>
            page with
            {
                Query = page.Query with { Owner = Placeholders.Owner },
                Viewer = page.DependsOnViewer ? page.Viewer with { Key = Placeholders.Viewer } : default,
                After = page.After is null ? null : new(Placeholders.Time, Placeholders.Key),
                Count = Placeholders.Count,
            };

        private CompiledPage Compile(PageRequest shape, SocialDb db)
        {
            var template = QueryTemplate.Of<Func<SocialDb, int, int, DateTime, int, int, IQueryable<T>>>(
                compose(db, shape).TagWith(Preparer.Tag),
                Placeholders.Owner,
                Placeholders.Viewer,
                Placeholders.Time,
                Placeholders.Key,
                Placeholders.Count
            );
            return EF.CompileAsyncQuery(template).Invoke;
        }
    }
}
