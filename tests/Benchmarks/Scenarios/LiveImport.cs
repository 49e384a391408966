namespace Social.Benchmarks.Scenarios;

/// <summary>
/// Meanwhile one caller follows, blocks and mutes, to show how long other writes are held up. The file names all three
/// of its users, and the very pair that it blocks.
/// </summary>
internal sealed record LiveImport() : Scenario(165, "live-import", "Importing follows into a store that takes writes")
{
    private const int Caller = 2;
    private const int Followed = 3;
    private const int Blocked = 4;

    private static readonly string[] Edges = [$"following/{Followed}", $"blocks/{Blocked}", $"mutes/{Followed}"];

    public override async Task RunAsync(Lab lab)
    {
        var (users, follows) = (lab.Size.Users / 10, lab.Size.Follows / 10);
        var store = await lab.EmptyStoreAsync();
        await Programs.RunSocialAsync(store, ["generate", "--users", $"{users}", "--follows", $"{follows}"], lab.Ct);
        var social = await lab.SocialAsync(new(store, users, follows, Accounts: []));
        await WriteEachAsync(social, lab.Ct);
        var before = await CountFollowsAsync(store, lab.Ct);
        var file = await WriteFileAsync(lab, store, users, follows);
        await store.ExecuteAsync("CHECKPOINT", lab.Ct);

        var waits = new List<double>();
        var import = Samples.TimeAsync(() => Programs.RunSocialAsync(store, ["import", "follows", file], lab.Ct));
        while (!import.IsCompleted)
        {
            waits.AddRange(await WriteEachAsync(social, lab.Ct));
            await Task.Delay(TimeSpan.FromMilliseconds(20), lab.Ct);
        }

        var time = await import;

        // The block ends one of the file's follows, if it has not kept it out.
        await WriteEachAsync(social, lab.Ct);
        Check.Count(await CountFollowsAsync(store, lab.Ct), before + follows - 1, "follows after the import");
        await Programs.RunSocialAsync(store, ["check"], lab.Ct);
        lab.Report(
            new("The slowest of another user's writes meanwhile", waits.Max(), "ms", Target.AtMost(2000)),
            new($"Importing {follows:N0} follows beside as many", time.TotalSeconds, "s")
        );
    }

    private static Task<long> CountFollowsAsync(Database store, CancellationToken ct) =>
        store.ScalarAsync<long>("SELECT count(*) FROM follows", ct);

    /// <returns>The milliseconds that each write took.</returns>
    private static async Task<List<double>> WriteEachAsync(Server social, CancellationToken ct)
    {
        var waits = new List<double>();
        foreach (var edge in Edges)
        {
            foreach (var method in new[] { "PUT", "DELETE" })
            {
                var request = new Request(method, $"{Request.Users}/me/{edge}").As(Caller);
                waits.Add((await Samples.TimeAsync(() => social.SendAsync(request, ct))).TotalMilliseconds);
            }
        }

        return waits;
    }

    /// <summary>New follows from all over the graph. One follower in eleven is a new user.</summary>
    private static async Task<string> WriteFileAsync(Lab lab, Database store, int users, int follows)
    {
        var rows = await store.ColumnAsync<string>(
            $"""
            SELECT one || ',' || other FROM (
                SELECT 1 + abs(hashint4extended(n, 1)) % {users + (users / 10)} AS one,
                    1 + abs(hashint4extended(n, 2)) % {users} AS other
                FROM generate_series(1, {follows + (follows / 5)}) AS n
                EXCEPT SELECT from_key, to_key FROM follows) AS pairs
            WHERE one <> other AND {Caller} NOT IN (one, other)
            ORDER BY hashint8extended(one * {users} + other, 3) LIMIT {follows - 1}
            """,
            lab.Ct
        );
        var file = Path.Combine(lab.ScratchFolder, "live.csv");
        await File.WriteAllLinesAsync(file, ["follower,followee", $"{Caller},{Blocked}", .. rows], lab.Ct);
        return file;
    }
}
