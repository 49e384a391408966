using System.Data.Common;
using Social.Infrastructure.Data;

namespace Social.Infrastructure.Suggestions;

/// <summary>Names the newest rows of a user's following or follower list.</summary>
internal readonly record struct SampleKey(int Owner, bool IsOfFollowing, int Size)
{
    public static SampleKey Following(int owner, int size) => new(owner, IsOfFollowing: true, size);

    public static SampleKey Followers(int owner, int size) => new(owner, IsOfFollowing: false, size);
}

/// <param name="Newest">Newest first.</param>
/// <param name="Length">Of the whole list.</param>
internal sealed record FollowSample(int Owner, int[] Newest, long Length);

/// <summary>Reads many samples in one statement, each by one seek in its index. It checks no rights.</summary>
internal static class FollowSamples
{
    private const string Sql = $$"""
        {{Preparer.Comment}}
        SELECT owner,
            CASE WHEN is_of_following
            THEN ARRAY(SELECT to_key FROM follows WHERE from_key = owner ORDER BY at DESC, to_key DESC LIMIT size)
            ELSE ARRAY(SELECT from_key FROM follows WHERE to_key = owner ORDER BY at DESC, from_key DESC LIMIT size)
            END,
            (SELECT coalesce(sum(CASE WHEN is_of_following THEN following ELSE followers END), 0)
             FROM counters WHERE user_key = owner)
        FROM unnest((SELECT {0}), (SELECT {1}), (SELECT {2}))
            WITH ORDINALITY AS wanted (owner, is_of_following, size, place)
        ORDER BY place
        """;

    /// <returns>A sample for each key, in order.</returns>
    public static async Task<List<FollowSample>> ReadAsync(Database database, SampleKey[] keys, CancellationToken ct)
    {
        if (keys.Length == 0)
        {
            return [];
        }

        object[] values =
        [
            Array.ConvertAll(keys, key => key.Owner),
            Array.ConvertAll(keys, key => key.IsOfFollowing),
            Array.ConvertAll(keys, key => key.Size),
        ];
        return await database.ReadAsync(db => db.ReadAsync(Sql, values, rows => rows.ToListAsync(ReadSample, ct), ct));
    }

    private static FollowSample ReadSample(DbDataReader row) =>
        new(row.GetInt32(0), row.GetFieldValue<int[]>(1), row.GetInt64(2));
}
