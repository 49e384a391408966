using Social.Domain.Entities;
using Social.Infrastructure.Caching;
using Social.Infrastructure.Data;
using Social.Infrastructure.Follows;
using Social.Infrastructure.Users;

namespace Social.Infrastructure.Suggestions;

/// <summary>The candidates for one user, best first.</summary>
internal sealed class Ranking
{
    public required Candidate[] Followers { get; init; }

    public required Candidate[] Strangers { get; init; }

    /// <summary>The people whose settings decided which lists were read.</summary>
    public required int[] Consulted { get; init; }

    /// <summary>By the <see cref="EditClock"/> of summaries.</summary>
    public required long ReadAt { get; init; }

    public int Bytes => 160 + (sizeof(long) * (Followers.Length + Strangers.Length)) + (sizeof(int) * Consulted.Length);
}

/// <summary>
/// Caches each user's ranking. It ends with the right to see any list that it was made from, and otherwise after
/// <see cref="Life"/>, since no change says which rankings another person's follow would move.
/// </summary>
internal sealed class Rankings
{
    public static readonly TimeSpan Life = TimeSpan.FromMinutes(1);

    private readonly Database database;
    private readonly Summaries summaries;
    private readonly Pairs pairs;
    private readonly TimeProvider time;
    private readonly LazyCache<int, Dated> rankings;

    public Rankings(Database database, Summaries summaries, Pairs pairs, Caches caches, TimeProvider time)
    {
        this.database = database;
        this.summaries = summaries;
        this.pairs = pairs;
        this.time = time;
        rankings = caches.Create(
            new CacheDefinition<int, Dated>("rankings", LoadAsync, dated => dated.Ranking.Bytes)
            {
                HasExpired = IsOutdated,

                // Two users' rankings share no statement, so gathering them would only make one wait.
                MostGatheredKeys = 1,
                LoadsAtOnce = 4,
            },
            Evict
        );
    }

    public async ValueTask<Ranking> GetAsync(int user, CancellationToken ct) =>
        (await rankings.GetAsync(user, ct)).Ranking;

    private static void Evict(LazyCache<int, Dated> cache, Change change)
    {
        // A mute changes no list, and a muted user must not notice one.
        if (change is { OtherKey: { } other, Kind: not (ChangeKind.Muted or ChangeKind.Unmuted) })
        {
            cache.Remove(change.UserKey);
            cache.Remove(other);
        }
    }

    private bool IsOutdated(Dated dated)
    {
        if (time.GetElapsedTime(dated.Timestamp) >= Life)
        {
            return true;
        }

        var edits = summaries.Edits;
        var readAt = dated.Ranking.ReadAt;
        return readAt != edits.Now && dated.Ranking.Consulted.Any(key => edits.MayHaveChanged(key, readAt));
    }

    private async Task<Dated[]> LoadAsync(int[] users, CancellationToken ct)
    {
        var loaded = new List<Dated>();
        foreach (var user in users)
        {
            var timestamp = time.GetTimestamp();
            loaded.Add(new(await new Blend(user, database, summaries, pairs).RankAsync(ct), timestamp));
        }

        return [.. loaded];
    }

    private sealed record Dated(Ranking Ranking, long Timestamp);
}
