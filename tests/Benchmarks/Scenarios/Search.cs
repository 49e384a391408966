namespace Social.Benchmarks.Scenarios;

internal sealed record Search() : Scenario(85, "search", "A search of all users by relevance, signed in")
{
    private const int TermsOfAKind = 15;
    private const int TermsUnjudged = 2;

    private static readonly Target Quick = Target.AtMost(100);

    public override async Task RunAsync(Lab lab)
    {
        var graph = await lab.GraphAsync();
        var social = await lab.SocialAsync(graph);
        var terms = lab.Size.IsJudged ? TermsOfAKind : TermsUnjudged;
        var cases = await SearchCases.ForAsync(graph, terms, lab.Ct);
        var viewers = graph.SomeUsers(terms);
        var keenest = await graph.Database.ScalarAsync<int>(
            "SELECT user_key FROM counters ORDER BY following DESC, user_key LIMIT 1",
            lab.Ct
        );

        List<Figure> firstPages = [];
        List<Figure> secondPages = [];
        List<Figure> ofKeenest = [];
        foreach (var kind in cases)
        {
            List<Figure> ofKind = [];
            foreach (var (term, viewer) in kind.Terms.Zip(viewers))
            {
                var request = Request.Search(term.Text).As(viewer);
                var page = await ReadCheckedAsync(lab, social, request, kind, term);
                ofKind.Add(await TimeAsync(lab, social, request, term));
                ofKeenest.Add(await TimeAsync(lab, social, request.As(keenest), term));
                if (page.NextCursor is { } cursor)
                {
                    var next = request with { Path = $"{request.Path}&cursor={cursor}" };
                    secondPages.Add(await TimeAsync(lab, social, next, term));
                }
            }

            lab.Report(MedianOf(kind.Label, ofKind));
            firstPages.AddRange(ofKind);
        }

        var slow = firstPages.Count(one => !Quick.IsMetBy(one.Value));
        var slowest = firstPages.MaxBy(one => one.Value)!;
        lab.Report(
            MedianOf($"All {firstPages.Count} terms, of which {slow} are over {Quick.Bound} ms", firstPages),
            MedianOf("Their second pages", secondPages),
            MedianOf("All terms, as the user who follows the most", ofKeenest),
            new Figure($"The slowest term, `{slowest.Label}`", slowest.Value, "ms")
        );
    }

    // This request also compiles the query, and is not timed.
    private static async Task<Page> ReadCheckedAsync(
        Lab lab,
        Server social,
        Request request,
        SearchCase kind,
        SearchTerm term
    )
    {
        var page = await social.PageAsync(request, lab.Ct);
        Check.That(page.Items.Count > 0 || !kind.MustMatch, $"No row for '{term.Text}'.");
        Check.That(
            term.Sought is null || page.Items.Any(item => (string?)item!["id"] == term.Sought),
            $"User {term.Sought} is not on the first page for '{term.Text}'."
        );
        return page;
    }

    private static async Task<Figure> TimeAsync(Lab lab, Server social, Request request, SearchTerm term)
    {
        var time = await Samples.TimeAsync(() => social.SendAsync(request, lab.Ct));
        return new(term.Text, time.TotalMilliseconds, "ms");
    }

    private static Figure MedianOf(string label, List<Figure> times)
    {
        double[] values = [.. times.Select(time => time.Value)];
        return new(label, values.Median(), "ms") { Rounds = values, Target = Quick };
    }
}
