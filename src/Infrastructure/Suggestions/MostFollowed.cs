using System.Data.Common;
using Social.Infrastructure.Caching;
using Social.Infrastructure.Data;
using Social.Infrastructure.Users;

namespace Social.Infrastructure.Suggestions;

/// <summary>The most followed accounts that show their counts. All users share one cached list.</summary>
internal sealed class MostFollowed
{
    private const int MostRanked = 1000;

    // The index orders counter rows only by their power of two, so more are taken, and ordered by the exact sum.
    private const int RowsConsidered = 5 * MostRanked;

    private const int OnlyKey = 0;

    private static readonly string Sql = $"""
        WITH largest AS (
            SELECT user_key FROM counters WHERE magnitude IS NOT NULL ORDER BY magnitude DESC LIMIT {RowsConsidered}
        )
        SELECT (SELECT count(*) FROM largest), ARRAY(
            SELECT key FROM (SELECT DISTINCT user_key FROM largest) AS considered,
            LATERAL (
                SELECT key FROM users
                WHERE key = user_key AND discoverable AND NOT hide_counts AND NOT suspended AND {Presence.Sql()} LIMIT 1
            ) AS shown,
            LATERAL (SELECT sum(followers) FROM counters WHERE user_key = key) AS total (followers)
            WHERE total.followers > 0
            ORDER BY total.followers DESC, key LIMIT {MostRanked}
        )
        """;

    private readonly Database database;
    private readonly TimeProvider time;
    private readonly LazyCache<int, Chart> charts;
    private long changesHeard;

    public MostFollowed(Database database, Caches caches, TimeProvider time)
    {
        this.database = database;
        this.time = time;
        charts = caches.Create(
            new CacheDefinition<int, Chart>("popular", LoadAsync, chart => sizeof(long) * chart.Candidates.Length)
            {
                HasExpired = IsOutdated,
            },
            (_, _) => Interlocked.Increment(ref changesHeard)
        );
    }

    /// <summary>Most followed first.</summary>
    public async ValueTask<Candidate[]> GetAsync(CancellationToken ct) =>
        (await charts.GetAsync(OnlyKey, ct)).Candidates;

    // A new site's list is short. It is cheap to read again, and each follow may add someone to it.
    private bool IsOutdated(Chart chart) =>
        time.GetElapsedTime(chart.Timestamp) >= Rankings.Life
        || (chart.IsOfNewSite && chart.ChangesHeard != Interlocked.Read(ref changesHeard));

    private async Task<Chart[]> LoadAsync(int[] keys, CancellationToken ct)
    {
        var timestamp = time.GetTimestamp();
        var heard = Interlocked.Read(ref changesHeard);
        var found = await database.ReadAsync(db => db.ReadAsync(Sql, [], rows => rows.ToListAsync(Read, ct), ct));
        return [.. found];

        Chart Read(DbDataReader row)
        {
            var candidates = Array.ConvertAll(row.GetFieldValue<int[]>(1), key => new Candidate(
                key,
                SuggestionReason.Popular
            ));
            var isOfNewSite = row.GetInt64(0) < RowsConsidered && candidates.Length < MostRanked;
            return new(candidates, isOfNewSite, timestamp, heard);
        }
    }

    private sealed record Chart(Candidate[] Candidates, bool IsOfNewSite, long Timestamp, long ChangesHeard);
}
