using System.Data.Common;
using Social.Domain.Entities;
using Social.Infrastructure.Caching;
using Social.Infrastructure.Data;

namespace Social.Infrastructure.Users;

/// <summary>
/// Turns many keys into ids. Looking up one key costs PostgreSQL about as much as reading sixteen neighbours does. So
/// keys are looked up until their run of neighbours has cost that much, and then the whole run is read and cached.
/// </summary>
internal sealed class UserIds
{
    private const int RunLength = 256;
    private const int LookUpsWorthARun = RunLength / 16;

    // Bounds the statement that one caller waits for.
    private const int MostRunsAtOnce = 512;

    private const int StringBytes = 24;

    private static readonly string RunsSql = $$"""
        {{Preparer.Comment}}
        SELECT run.keys, run.ids
        FROM unnest((SELECT {0})) WITH ORDINALITY AS wanted (number, place), LATERAL (
            SELECT coalesce(array_agg(key), ARRAY[]::int[]), coalesce(array_agg(id), ARRAY[]::text[]) FROM users
            WHERE key BETWEEN number * {{RunLength}} AND number * {{RunLength}} + {{RunLength - 1}}
        ) AS run (keys, ids)
        ORDER BY wanted.place
        """;

    private readonly Database database;
    private readonly LazyCache<int, string?[]> runs;

    // Runs share slots, and a newcomer starts the count again. A count that a race loses only delays a load.
    private readonly Demand[] demands = new Demand[1 << 16];

    private readonly PreparedQuery<int[], KeyedId> withKeys = new(Placeholders.Keys, (db, keys) =>
        db.Users.WithKeys(keys).Select(user => new KeyedId(user.Key, user.Id))
    );

    public UserIds(Database database, Caches caches)
    {
        this.database = database;
        runs = caches.Create(
            new CacheDefinition<int, string?[]>("ids", LoadRunsAsync, SizeOf) { MostGatheredKeys = MostRunsAtOnce },
            Evict
        );
    }

    /// <summary>The id of each key, in order, in at most two statements.</summary>
    /// <returns>Null if one of the users has just been deleted.</returns>
    public async Task<string[]?> FindAsync(int[] keys, CancellationToken ct)
    {
        var ids = new string?[keys.Length];
        var earned = FillFromRuns(keys, ids).Where(CountMiss).Distinct().Take(MostRunsAtOnce).ToArray();
        await runs.GetManyAsync(earned, ct);
        if (earned.Length > 0)
        {
            FillFromRuns(keys, ids);
        }

        int[] unknown = [.. keys.Where((_, index) => ids[index] is null)];
        if (unknown.Length > 0)
        {
            var rows = await database.ReadAsync(db => withKeys.RunAsync(db, unknown, ct));
            var found = rows.ToDictionary(row => row.Key, row => row.Id);
            for (var index = 0; index < keys.Length; index++)
            {
                ids[index] ??= found.GetValueOrDefault(keys[index]);
            }
        }

        string[] all = [.. ids.OfType<string>()];
        return all.Length == keys.Length ? all : null;
    }

    private static int SizeOf(string?[] run) =>
        (RunLength * IntPtr.Size) + run.OfType<string>().Sum(id => StringBytes + (sizeof(char) * id.Length));

    private static void Evict(LazyCache<int, string?[]> cache, Change change)
    {
        if (change.Kind == ChangeKind.User)
        {
            cache.Remove(change.UserKey / RunLength);
        }
    }

    private static string?[] ReadRun(DbDataReader row)
    {
        var run = new string?[RunLength];
        foreach (var (key, id) in row.GetFieldValue<int[]>(0).Zip(row.GetFieldValue<string[]>(1)))
        {
            run[key % RunLength] = id;
        }

        return run;
    }

    /// <returns>For each key whose run is not cached, the number of that run.</returns>
    private List<int> FillFromRuns(int[] keys, string?[] ids)
    {
        var missed = new List<int>();
        for (var index = 0; index < keys.Length; index++)
        {
            var (number, place) = Math.DivRem(keys[index], RunLength);
            if (runs.TryGet(number, out var run))
            {
                ids[index] = run[place];
            }
            else
            {
                missed.Add(number);
            }
        }

        return missed;
    }

    /// <returns>Whether the run has now earned its load.</returns>
    private bool CountMiss(int run)
    {
        ref var demand = ref demands[run % demands.Length];
        var misses = demand.Run == run ? demand.Misses + 1 : 1;
        demand = new(run, misses % LookUpsWorthARun);
        return misses == LookUpsWorthARun;
    }

    private async Task<string?[][]> LoadRunsAsync(int[] numbers, CancellationToken ct)
    {
        var found = await database.ReadAsync(db =>
            db.ReadAsync(RunsSql, [numbers], rows => rows.ToListAsync(ReadRun, ct), ct)
        );
        return [.. found];
    }

    private readonly record struct Demand(int Run, int Misses);

    private readonly record struct KeyedId(int Key, string Id);
}
