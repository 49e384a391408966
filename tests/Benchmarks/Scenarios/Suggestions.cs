namespace Social.Benchmarks.Scenarios;

internal sealed record Suggestions() : Scenario(86, "suggestions", "Suggestions, cold")
{
    private const int Limit = 10;
    private const int LargestOfEachKind = 20;

    public override async Task RunAsync(Lab lab)
    {
        var graph = await lab.GraphAsync();
        var some = graph.SomeUsers(lab.Size.Viewers);
        var largest = await graph.Database.ColumnAsync<int>(
            $"""
            (SELECT user_key FROM counters ORDER BY following DESC, user_key LIMIT {LargestOfEachKind})
            UNION (SELECT user_key FROM counters ORDER BY followers DESC, user_key LIMIT {LargestOfEachKind})
            """,
            lab.Ct
        );

        // With caches off nothing is ever warm but the code, which the first half of the users compiles.
        var social = await lab.SocialAsync(graph, Lab.CachesOff);
        await TimeAsync(lab, social, some[..(some.Length / 2)]);
        var usual = await TimeAsync(lab, social, some[(some.Length / 2)..]);
        var heavy = await TimeAsync(lab, social, largest);
        lab.Report(
            new($"The median of {usual.Count} random users", usual.Median(), "ms", Target.AtMost(50)),
            new($"The median of the {heavy.Count} with the most followers or following", heavy.Median(), "ms"),
            new("The slowest of them all", usual.Concat(heavy).Max(), "ms", Target.AtMost(250))
        );
    }

    /// <returns>The time of one request for each user, in milliseconds.</returns>
    private static async Task<List<double>> TimeAsync(Lab lab, Server social, int[] users)
    {
        List<double> times = [];
        foreach (var user in users)
        {
            var request = Request.Suggestions($"{user}", Limit);
            var rows = 0;
            var time = await Samples.TimeAsync(async () =>
                rows = (await social.PageAsync(request, lab.Ct)).Items.Count
            );
            times.Add(time.TotalMilliseconds);

            // To that account everyone is a follower.
            Check.Count(rows, user == Graph.FollowedByAll ? Limit / 3 : Limit, $"suggestions for user {user}");
        }

        return times;
    }
}
