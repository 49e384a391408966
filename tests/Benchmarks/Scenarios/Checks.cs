using System.Text;

namespace Social.Benchmarks.Scenarios;

internal sealed record Checks() : Scenario(22, "checks", "Relationship checks of 100 users, warm")
{
    private const int Checked = 100;
    private const int Compared = 20;

    public override async Task RunAsync(Lab lab)
    {
        var graph = await lab.GraphAsync();
        var authors = graph.SomeUsers(graph.Users / 10);
        var viewers = graph.SomeUsers(lab.Size.Viewers);
        var followees = await FolloweesAsync(graph, viewers, lab.Ct);
        var dice = Samples.Dice();
        Request CheckOf(int viewer)
        {
            var users = followees[viewer].Take(Checked / 2).Concat(dice.GetItems(authors, Checked)).Take(Checked);
            return new Request("GET", $"{Request.Users}/{viewer}/relationships?ids={string.Join(',', users)}").As(
                viewer
            );
        }

        var requests = Array.ConvertAll(viewers, CheckOf);
        var social = new Entrant(await lab.SocialAsync(graph), requests) { FillsCaches = true };
        var sql = new Entrant(await lab.BaselineAsync(graph, Baseline.HandSql), requests);
        var answers = await ReadAsync(social, lab.Ct);
        Check.That(answers == await ReadAsync(sql, lab.Ct), "Social and hand SQL answer the checks differently.");
        Check.That(
            answers.Contains("\"following\":true") && answers.Contains("\"canSee\":false"),
            "The compared checks have no follow, or no closed account."
        );
        ReportRates(lab, await lab.Race(social, sql).RunAsync(), Target.AtLeast(3));
    }

    private static async Task<ILookup<int, int>> FolloweesAsync(Graph graph, int[] viewers, CancellationToken ct)
    {
        var follows = await graph.Database.QueryAsync(
            "SELECT from_key, to_key FROM follows WHERE from_key = ANY ($1) ORDER BY from_key, to_key",
            row => new NewFollow(row.GetInt32(0), row.GetInt32(1)),
            ct,
            viewers
        );
        return follows.ToLookup(follow => follow.From, follow => follow.To);
    }

    private static async Task<string> ReadAsync(Entrant entrant, CancellationToken ct)
    {
        var bodies = await entrant.Server.SendAllAsync(entrant.Requests.Take(Compared), ct);
        return string.Join('\n', bodies.Select(body => Encoding.UTF8.GetString(body)));
    }
}
