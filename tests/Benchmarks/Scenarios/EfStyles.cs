namespace Social.Benchmarks.Scenarios;

internal sealed record EfStyles() : Scenario(50, "ef", "First pages, warm, against plain EF Core")
{
    public override async Task RunAsync(Lab lab)
    {
        var graph = await lab.GraphAsync();
        var pages = Request.FirstPages(graph.Accounts);
        List<Entrant> entrants = [new(await lab.SocialAsync(graph), pages) { FillsCaches = true }];
        foreach (var baseline in new[] { Baseline.Projection, Baseline.Eager, Baseline.LazyProxies })
        {
            entrants.Add(new(await lab.BaselineAsync(graph, baseline), pages));
        }

        await CompareAsync(lab, lab.Race([.. entrants]));
    }
}
