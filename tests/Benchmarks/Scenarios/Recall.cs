namespace Social.Benchmarks.Scenarios;

internal sealed record Recall() : Scenario(87, "recall", "Hidden follows in the top ten suggestions")
{
    // A third of these may be followers, which leaves ten others.
    private const int Limit = 15;

    // For two public graphs, by a part of the published file's name. Any other must only do as well.
    private static readonly Dictionary<string, double> Targets = new()
    {
        ["soc-Epinions1"] = 1.2,
        ["opsahl-ucsocial"] = 2.5,
    };

    public override async Task RunAsync(Lab lab)
    {
        if (lab.Recall.EdgeLists is [])
        {
            var (users, follows) = (Size.Tiny.Users, Size.Tiny.Follows);
            await MeasureAsync(
                lab,
                "a generated graph",
                ["generate", "--users", $"{users}", "--follows", $"{follows}"]
            );
        }

        foreach (var file in lab.Recall.EdgeLists)
        {
            await MeasureAsync(lab, $"`{Path.GetFileName(file)}`", ["import", "follows", file]);
        }
    }

    /// <param name="fill">The command that fills an empty store with the graph.</param>
    private static async Task MeasureAsync(Lab lab, string name, string[] fill)
    {
        var whole = await lab.EmptyStoreAsync();
        await Programs.RunSocialAsync(whole, fill, lab.Ct);
        var follows = await whole.QueryAsync(
            "SELECT from_key, to_key FROM follows ORDER BY from_key, to_key",
            row => new NewFollow(row.GetInt32(0), row.GetInt32(1)),
            lab.Ct
        );

        List<double> social = [];
        List<double> friends = [];
        List<double> popular = [];
        foreach (var seed in lab.Size.IsJudged ? lab.Recall.Seeds : lab.Recall.Seeds[..1])
        {
            var trial = new HiddenFollows(follows, lab.Size.Viewers, seed);
            var suggested = await SuggestAsync(lab, await lab.CopyAsync(whole), trial);
            social.Add(trial.RecallOf(user => suggested[user]));
            friends.Add(trial.RecallOf(trial.FriendsOfFriends));
            popular.Add(trial.RecallOf(trial.MostFollowed));
        }

        var factor = Targets.Where(known => name.Contains(known.Key)).Select(known => known.Value).FirstOrDefault(1);
        var subject = Mean($"Social, on {name}", social);
        lab.Report(
            subject,
            Mean("Friends of friends", friends).AsYardstickFor(subject, Target.AtLeast(factor)),
            Mean("Most followed", popular).AsYardstickFor(subject)
        );
    }

    private static Figure Mean(string label, List<double> recalls)
    {
        Check.That(recalls.Average() > 0, $"{label} found no hidden follow.");
        return new(label, 100 * recalls.Average(), "%") { Rounds = [.. recalls.Select(recall => 100 * recall)] };
    }

    /// <summary>Takes the hidden follows out of the store, and asks Social for each of the trial's users.</summary>
    private static async Task<Dictionary<int, int[]>> SuggestAsync(Lab lab, Database store, HiddenFollows trial)
    {
        await store.QueryAsync(
            "DELETE FROM follows USING unnest($1, $2) AS hidden (one, other) WHERE from_key = one AND to_key = other",
            _ => 0,
            lab.Ct,
            trial.Removed.Select(follow => follow.From).ToArray(),
            trial.Removed.Select(follow => follow.To).ToArray()
        );
        await Programs.RunSocialAsync(store, ["check", "--repair"], lab.Ct);
        await store.ExecuteAsync("VACUUM ANALYZE", lab.Ct);
        var users = await store.QueryAsync(
            "SELECT key, id FROM users",
            row => (Key: row.GetInt32(0), Id: row.GetString(1)),
            lab.Ct
        );
        var ids = users.ToDictionary(user => user.Key, user => user.Id);
        var keys = users.ToDictionary(user => user.Id, user => user.Key);

        var server = await lab.ServeAsync(store);
        var suggested = new Dictionary<int, int[]>();
        foreach (var user in trial.Users)
        {
            var page = await server.PageAsync(Request.Suggestions(ids[user], Limit), lab.Ct);
            var strangers = page.Items.Where(item => (string?)item!["reason"] != "followsYou");
            suggested[user] = [.. strangers.Select(item => keys[(string)item!["id"]!])];
        }

        await lab.StopServersAsync();
        await lab.DropAsync(store);
        return suggested;
    }
}
