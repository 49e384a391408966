using System.Data.Common;
using Social.Infrastructure.Data;

namespace Social.Infrastructure.Lists;

/// <summary>Names some consecutive rows of a follower or following list, newest first and unfiltered.</summary>
/// <param name="After">The row before the first.</param>
internal readonly record struct Slice(ListKind Kind, int Owner, ListEntry After, int Size)
{
    /// <summary>A page of the largest size, with room for some rows that blocks hide.</summary>
    public const int LargestSize = 256;

    /// <summary>How many slices one statement reads at most.</summary>
    public const int MostGathered = 32;

    // Npgsql sends this time as infinity.
    private static readonly ListEntry BeforeAll = new(int.MaxValue, new(DateTime.MaxValue.Ticks, DateTimeKind.Utc));

    public static Slice Head(ListKind kind, int owner, int size) => new(kind, owner, BeforeAll, size);

    public static bool CanServe(ListQuery query) =>
        query.Kind.IsOfFollows() && query.Sort == ListSort.Newest && query.Filters == ListFilters.None;
}

/// <summary>Reads many slices in one statement, each by one seek in its index.</summary>
internal static class SliceQuery
{
    private static readonly string Sql = $$"""
        {{Preparer.Comment}}
        SELECT slice.keys, slice.times
        FROM unnest((SELECT {0}), (SELECT {1}), (SELECT {2}), (SELECT {3}), (SELECT {4}))
            WITH ORDINALITY AS wanted (kind, owner, after_time, after_key, size, place),
        LATERAL (
            SELECT coalesce(array_agg(key), ARRAY[]::int[]), coalesce(array_agg(at), ARRAY[]::timestamptz[])
            FROM ({{RowsOf(ListKind.Followers)}} UNION ALL {{RowsOf(ListKind.Following)}}) AS found (key, at)
        ) AS slice (keys, times)
        ORDER BY wanted.place
        """;

    /// <returns>The rows of each slice, in order.</returns>
    public static async Task<List<ListEntry[]>> ReadAsync(Database database, Slice[] slices, CancellationToken ct)
    {
        object[] values =
        [
            Array.ConvertAll(slices, slice => (int)slice.Kind),
            Array.ConvertAll(slices, slice => slice.Owner),
            Array.ConvertAll(slices, slice => slice.After.At),
            Array.ConvertAll(slices, slice => slice.After.Key),
            Array.ConvertAll(slices, slice => slice.Size),
        ];
        return await database.ReadAsync(db => db.ReadAsync(Sql, values, rows => rows.ToListAsync(ReadEntries, ct), ct));
    }

    private static string RowsOf(ListKind kind)
    {
        var side = kind.Side();
        var other = side.OtherColumn;
        return $"""
            (SELECT {other}, at FROM {side.Table}
             WHERE kind = {(int)kind} AND {side.OwnColumn} = owner AND (at, {other}) < (after_time, after_key)
             ORDER BY at DESC, {other} DESC LIMIT size)
            """;
    }

    private static ListEntry[] ReadEntries(DbDataReader row)
    {
        var keys = row.GetFieldValue<int[]>(0);
        var times = row.GetFieldValue<DateTime[]>(1);
        return [.. keys.Zip(times, (key, at) => new ListEntry(key, at))];
    }
}
