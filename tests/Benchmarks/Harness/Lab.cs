namespace Social.Benchmarks.Harness;

/// <summary>All that one scenario works with. Its servers and scratch databases end with it.</summary>
internal sealed class Lab(
    Size size,
    RecallInput recall,
    Cluster cluster,
    Graphs graphs,
    Servers servers,
    string requestFolder,
    CancellationToken ct
) : IAsyncDisposable
{
    public const string CachesOff = "--Social:Cache:Enabled=false";

    private bool hasScratch;
    private Database? migrated;

    public Size Size => size;

    public RecallInput Recall => recall;

    public CancellationToken Ct => ct;

    public string ScratchFolder => cluster.ScratchFolder;

    public List<Figure> Figures { get; } = [];

    public Task<Graph> GraphAsync() => graphs.MainAsync(ct);

    public Task<Graph> TenthAsync() => graphs.TenthAsync(ct);

    /// <summary>
    /// A throwaway copy of the graph, for writing. Ask for it before starting servers, since it stops them.
    /// </summary>
    public async Task<Graph> CopyAsync()
    {
        var graph = await GraphAsync();
        await StopServersAsync();
        var copy = await ScratchAsync(graph.Database);
        await copy.PrewarmAsync(ct);
        return graph with { Database = copy };
    }

    /// <summary>A throwaway copy of a store that no server is using.</summary>
    public Task<Database> CopyAsync(Database store) => ScratchAsync(store);

    /// <summary>A throwaway store with Social's schema and no rows.</summary>
    public async Task<Database> EmptyStoreAsync()
    {
        if (migrated is null)
        {
            migrated = await ScratchAsync(null);
            await Programs.RunSocialAsync(migrated, ["migrate"], ct);
        }

        return await ScratchAsync(migrated);
    }

    public Task DropAsync(Database scratch) => cluster.DropAsync(scratch);

    public Task<Server> SocialAsync(Graph graph, params string[] settings) =>
        servers.SocialAsync(graph.Database, settings, ct);

    public Task<Server> ServeAsync(Database store) => servers.SocialAsync(store, [], ct);

    public Task<Server> BaselineAsync(Graph graph, Baseline baseline, params string[] args) =>
        servers.BaselineAsync(graph.Database, baseline, args, ct);

    /// <summary>
    /// The web server alone, answering the same requests with fixed bytes of the entrant's average size.
    /// </summary>
    public async Task<Entrant> LimitForAsync(Graph graph, Entrant entrant)
    {
        var bodies = await entrant.Server.SendAllAsync(entrant.Requests.Take(200), ct);
        var mean = bodies.Average(body => body.Length);
        var typical = bodies.MinBy(body => Math.Abs(body.Length - mean))!;
        var file = Path.Combine(ScratchFolder, $"{typical.Length}.json");
        await File.WriteAllBytesAsync(file, typical, ct);

        var limit = await BaselineAsync(graph, Baseline.Limit, file);
        Check.Count((await limit.SendAsync(entrant.Requests[0], ct)).Length, typical.Length, "bytes from the limit");
        return new(limit, entrant.Requests);
    }

    public ValueTask StopServersAsync() => servers.StopAllAsync();

    public Race Race(params Entrant[] entrants) => new(size, requestFolder, entrants, ct);

    public void Report(params Figure[] figures)
    {
        foreach (var figure in figures)
        {
            Figures.Add(size.IsJudged ? figure : figure with { Target = null });
            Console.WriteLine($"  {Figures[^1].Describe()}");
        }
    }

    public async ValueTask DisposeAsync()
    {
        // A measured scenario gets new processes, so that its figures do not depend on which ones ran before it.
        if (size.IsJudged || hasScratch)
        {
            await StopServersAsync();
        }

        await cluster.DropScratchAsync();
    }

    private Task<Database> ScratchAsync(Database? original)
    {
        hasScratch = true;
        return cluster.CreateScratchAsync(original, ct);
    }
}
