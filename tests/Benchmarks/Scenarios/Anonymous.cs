namespace Social.Benchmarks.Scenarios;

internal sealed record Anonymous() : Scenario(10, "anonymous", "First pages, warm, anonymous")
{
    public override async Task RunAsync(Lab lab)
    {
        var graph = await lab.GraphAsync();
        var pages = Request.FirstPages(graph.Accounts);
        var social = new Entrant(await lab.SocialAsync(graph), pages) { FillsCaches = true };
        var sql = new Entrant(await lab.BaselineAsync(graph, Baseline.HandSql), pages);
        await Parity.CheckAsync([social, sql], lab.Ct);

        var (typical, file) = (await TypicalPageAsync(social, lab.Ct), Path.Combine(lab.ScratchFolder, "page.json"));
        await File.WriteAllBytesAsync(file, typical, lab.Ct);
        var limit = new Entrant(await lab.BaselineAsync(graph, Baseline.Limit, file), pages);
        Check.Count((await limit.Server.SendAsync(pages[0], lab.Ct)).Length, typical.Length, "bytes from the limit");
        ReportRates(lab, await lab.Race(social, limit, sql).RunAsync(), Target.AtLeast(0.6));
    }

    private static async Task<byte[]> TypicalPageAsync(Entrant social, CancellationToken ct)
    {
        var bodies = await social.Server.SendAllAsync(social.Requests.Take(200), ct);
        var mean = bodies.Average(body => body.Length);
        return bodies.MinBy(body => Math.Abs(body.Length - mean))!;
    }
}
