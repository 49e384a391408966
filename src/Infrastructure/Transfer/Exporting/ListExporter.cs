using System.Runtime.CompilerServices;
using Microsoft.EntityFrameworkCore;
using Social.Domain.Relationships;
using Social.Domain.Users;
using Social.Infrastructure.Data;
using Social.Infrastructure.Lists;
using Social.Infrastructure.Users;

namespace Social.Infrastructure.Transfer.Exporting;

public readonly record struct ExportedRow(Account Account, DateTime At)
{
    /// <summary>When the edge ends, if it does.</summary>
    public DateTime? Until { get; init; }
}

/// <summary>
/// Streams a whole list. It walks by cursor rather than with one long query, so a slow reader holds no connection and
/// no snapshot. It goes past the caches, which a million rows would only flush.
/// </summary>
public sealed class ListExporter(Database database)
{
    // Small enough for a batch to stay off the large object heap.
    private const int Batch = 1000;

    /// <summary>The rows in batches, none empty. The next batch is read only when it is asked for.</summary>
    public async IAsyncEnumerable<ExportedRow[]> ReadAsync(
        ListQuery query,
        Viewer viewer,
        [EnumeratorCancellation] CancellationToken ct
    )
    {
        var rows = await ReadBatchAsync(query, viewer, after: null, ct);
        while (rows.Length > 0)
        {
            yield return rows;
            if (rows.Length < Batch)
            {
                yield break;
            }

            var (account, at) = rows[^1];
            rows = await ReadBatchAsync(query, viewer, new(at, account.Key, Handle.Fold(account.Handle)), ct);
        }
    }

    private async Task<ExportedRow[]> ReadBatchAsync(
        ListQuery query,
        Viewer viewer,
        ListPosition? after,
        CancellationToken ct
    )
    {
        var rows = await database.ReadAsync(db => BatchAfter(db, query, viewer, after).SelectSeen(db).ToArrayAsync(ct));
        return Array.ConvertAll(rows, row => new ExportedRow(row.Summary.Account, row.At) { Until = row.Until });
    }

    private static IQueryable<UserRow> BatchAfter(SocialDb db, ListQuery query, Viewer viewer, ListPosition? after)
    {
        IQueryable<UserRow> BatchOf(ListQuery part) =>
            db.List(part, viewer, withUsers: true).From(query.Sort, after).Take(Batch);

        var batch = BatchOf(query);
        if (query.IsWhole && query.Kind.Side().Held is not null)
        {
            // One statement, since a sweep may be moving edges. Each half has its own limit, so that it can seek.
            var held = BatchOf(query with { IsOfHeld = true });
            batch = batch.Concat(held).From(query.Sort, position: null).Take(Batch);
        }

        return batch;
    }
}
