using Social.Domain.Entities;
using Social.Domain.Relationships;

namespace Social.Benchmarks.Soak;

/// <summary>Compares the history with the last primary, once every write is acknowledged.</summary>
/// <param name="lastOfSetUp">The id of the last change from before the history.</param>
internal sealed class Audit(ServerPair servers, Circle[] circles, Findings findings, long lastOfSetUp)
{
    private static readonly TimeSpan LongestCatchUp = TimeSpan.FromSeconds(10);

    private static readonly (string Table, Pair There, Pair Back)[] EdgeTables =
    [
        ("follows", Pair.Following, Pair.FollowedBy),
        ("requests", Pair.Requested, Pair.RequestedBy),
        ("blocks", Pair.Blocking, Pair.BlockedBy),
        ("mutes", Pair.Muting, Pair.MutedBy),
    ];

    private IEnumerable<Step> Steps => circles.SelectMany(circle => circle.Steps);

    public static async Task<Audit> BeginAsync(
        ServerPair servers,
        Circle[] circles,
        Findings findings,
        CancellationToken ct
    ) => new(servers, circles, findings, await servers.Primary.ScalarAsync<long>("SELECT max(id) FROM changes", ct));

    /// <param name="listeners">Still listening.</param>
    public async Task FinishAsync(List<Listener> listeners, CancellationToken ct)
    {
        var log = await ReadLogAsync(ct);
        CompareLog(log);
        await CompareStateAsync(ct);
        await RunCheckAsync(ct);

        var inDoubt = servers.Failovers.SelectMany(moment => Steps.Where(step => step.WasUnderWayAt(moment))).ToList();
        findings.WritesAcrossFailovers.Add(inDoubt.Distinct().Count());
        var deadline = Clock.Now + LongestCatchUp;
        foreach (var listener in listeners)
        {
            var owed = log.Where(row => IsOwed(row.Entry, listener)).ToHashSet();
            while (Clock.Now < deadline && !owed.All(listener.Heard.ContainsKey))
            {
                await Task.Delay(Node.PauseAfterFailure, ct);
            }

            CompareStream(listener, owed, mayBeUndone: [.. inDoubt.SelectMany(step => step.Logs)]);
        }
    }

    private static bool IsOwed(Entry entry, Listener listener) =>
        listener.Owner is null
            ? entry.Kind >= ChangeKind.Followed
            : listener.Owner == entry.User && entry.Kind is >= ChangeKind.Followed and <= ChangeKind.Accepted;

    private Task<Logged[]> ReadLogAsync(CancellationToken ct) =>
        servers.Primary.QueryAsync(
            """
            SELECT changes.id, at, kind, one.id, other.id
            FROM changes JOIN users one ON one.key = user_key LEFT JOIN users other ON other.key = other_key
            WHERE changes.id > $1 ORDER BY changes.id
            """,
            row => new Logged(
                row.GetInt64(0),
                row.GetDateTime(1),
                new((ChangeKind)row.GetInt16(2), row.GetString(3), row.IsDBNull(4) ? null : row.GetString(4))
            ),
            ct,
            lastOfSetUp
        );

    // The last state alone would not miss a lost write that a later one has overwritten.
    private void CompareLog(Logged[] log)
    {
        var stored = log.ToLookup(row => (row.Entry.User, row.Entry.Other));
        var expected = Steps
            .SelectMany(step => step.Logs.Select(entry => (Entry: entry, Step: step)))
            .ToLookup(one => (one.Entry.User, one.Entry.Other));
        foreach (var users in expected.Select(group => group.Key).Union(stored.Select(group => group.Key)))
        {
            var wanted = expected[users].ToList();
            var found = stored[users].ToList();
            findings.LoggedChanges.Add(wanted.Count);
            var alike = wanted.Zip(found).TakeWhile(both => both.First.Entry == both.Second.Entry).Count();
            if (alike < wanted.Count)
            {
                findings.Durability.Break(
                    $"The log has {found.Count} changes of {users} for {wanted.Count} acknowledged, "
                        + $"and first differs at {wanted[alike].Step}"
                );
            }
            else if (alike < found.Count)
            {
                findings.Durability.Break($"The log has {found[alike]}, which no write accounts for");
            }
        }
    }

    private async Task CompareStateAsync(CancellationToken ct)
    {
        var pairs = await ReadPairsAsync(ct);
        var privateUsers = await servers.Primary.ColumnAsync<string>("SELECT id FROM users WHERE private", ct);
        foreach (var circle in circles)
        {
            if (privateUsers.Contains(circle.Host) != circle.Latest.Private)
            {
                findings.Durability.Break($"{circle.Host} must end with private = {circle.Latest.Private}");
            }

            foreach (var (guest, wanted) in circle.Guests.Zip(circle.Latest.Pairs))
            {
                findings.FinalPairs.Add();
                var found = pairs.GetValueOrDefault((circle.Host, guest));
                if (found != wanted)
                {
                    findings.Durability.Break($"{circle.Host} and {guest} must end as [{wanted}], not [{found}]");
                }
            }
        }
    }

    private async Task<Dictionary<(string, string), Pair>> ReadPairsAsync(CancellationToken ct)
    {
        var pairs = new Dictionary<(string, string), Pair>();
        foreach (var (table, there, back) in EdgeTables)
        {
            var edges = await servers.Primary.QueryAsync(
                $"""
                SELECT one.id, other.id
                FROM {table} JOIN users one ON one.key = from_key JOIN users other ON other.key = to_key
                """,
                row => (row.GetString(0), row.GetString(1)),
                ct
            );
            foreach (var (from, to) in edges)
            {
                pairs[(from, to)] = pairs.GetValueOrDefault((from, to)) | there;
                pairs[(to, from)] = pairs.GetValueOrDefault((to, from)) | back;
            }
        }

        return pairs;
    }

    private async Task RunCheckAsync(CancellationToken ct)
    {
        findings.CheckedFollows.Add(await servers.Primary.ScalarAsync<long>("SELECT count(*) FROM follows", ct));
        try
        {
            await Programs.RunSocialAsync(servers.Primary, ["check"], ct);
        }
        catch (BenchmarkException error)
        {
            findings.Soundness.Break(error.Message);
        }
    }

    /// <param name="mayBeUndone">
    /// What a lost primary may have committed and streamed, but not replicated. Each excuses one event that is not in
    /// the log.
    /// </param>
    private void CompareStream(Listener listener, HashSet<Logged> owed, List<Entry> mayBeUndone)
    {
        (listener.Owner is null ? findings.EventsOfEveryone : findings.EventsOfOwners).Add(owed.Count);
        foreach (var missed in owed.Where(row => !listener.Heard.ContainsKey(row)))
        {
            findings.Streams.Break($"{missed} never came in {listener}");
        }

        foreach (var (extra, at) in listener.Heard.Where(heard => !owed.Contains(heard.Key)))
        {
            if (mayBeUndone.Remove(extra.Entry))
            {
                findings.EventsOfLostWrites.Add();
            }
            else
            {
                findings.Streams.Break($"At {Clock.Show(at)}, {listener} got {extra}, which is not in the log");
            }
        }
    }
}
