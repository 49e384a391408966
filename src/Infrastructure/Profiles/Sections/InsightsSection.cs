using Microsoft.EntityFrameworkCore;
using Social.Domain.Relationships;
using Social.Infrastructure.Caching;
using Social.Infrastructure.Data;
using Social.Infrastructure.Users;

namespace Social.Infrastructure.Profiles.Sections;

/// <summary>Figures about a user's followers. They may be up to a minute old.</summary>
/// <param name="Mutuals">How many users follow this one and are followed back.</param>
/// <param name="NewFollowers">The last 30 days in UTC, today last.</param>
public sealed record Insights(int Mutuals, DayCount[] NewFollowers);

/// <summary>How many of today's followers began to follow on a day.</summary>
public sealed record DayCount(DateOnly Date, int Count);

/// <summary>One user's row of the query. Public and unsealed for EF's proxies.</summary>
public record InsightsRow(int Mutuals, int[] Days);

/// <summary>
/// The same for every viewer. It expires rather than being evicted, or a popular account's would never be reused.
/// </summary>
internal sealed class InsightsSection : ProfileSection
{
    private const int Days = 30;
    private const int DatedBytes = 40;
    private static readonly TimeSpan Life = TimeSpan.FromMinutes(1);

    private readonly Database database;
    private readonly TimeProvider time;
    private readonly LazyCache<int, Dated> cache;

    public InsightsSection(Database database, Caches caches, TimeProvider time)
        : base("insights", Access.Lists | Access.Counts, typeof(Insights))
    {
        this.database = database;
        this.time = time;
        cache = caches.Create(
            new CacheDefinition<int, Dated>(Name, QueryAsync, value => DatedBytes + value.Json.Length)
            {
                HasExpired = value => time.GetUtcNow() - value.At >= Life,
            }
        );
    }

    public override async ValueTask<byte[]?[]> LoadAsync(Seen[] users, CancellationToken ct)
    {
        var values = await cache.GetManyAsync(Array.ConvertAll(users, user => user.Key), ct);
        return Array.ConvertAll(values, value => value.Json);
    }

    private static byte[] Serialize(InsightsRow row, DateOnly firstDay)
    {
        var days = row.Days.Select((count, day) => new DayCount(firstDay.AddDays(day), count));
        return PublicJson.Serialize(new Insights(row.Mutuals, [.. days]));
    }

    private async Task<Dated[]> QueryAsync(int[] keys, CancellationToken ct)
    {
        var now = time.GetUtcNow();
        var first = now.UtcDateTime.Date.AddDays(1 - Days);

        // Hours, not days, which would follow the summer time of the session's time zone.
        FormattableString sql = $"""
            SELECT
                (SELECT count(*)::int FROM follows AS there
                 JOIN follows AS back ON back.from_key = there.to_key AND back.to_key = there.from_key
                 WHERE there.from_key = owner.key) AS mutuals,
                ARRAY(SELECT (SELECT count(*)::int FROM follows
                              WHERE to_key = owner.key AND at >= {first} + day * interval '24 hours'
                                  AND at < {first} + (day + 1) * interval '24 hours')
                      FROM generate_series(0, {Days - 1}) AS day ORDER BY day) AS days
            FROM unnest({keys}) WITH ORDINALITY AS owner (key, position) ORDER BY position
            """;
        var rows = await database.ReadAsync(db => db.Database.SqlQuery<InsightsRow>(sql).ToArrayAsync(ct));
        return Array.ConvertAll(rows, row => new Dated(Serialize(row, DateOnly.FromDateTime(first)), now));
    }

    private sealed record Dated(byte[] Json, DateTimeOffset At);
}
