namespace Social.Benchmarks.Soak;

/// <summary>One soak, from starting its servers to its verdict.</summary>
internal sealed class SoakRun(int actions, int seed)
{
    private const int Callers = 64;
    private const int StreamsOfEveryone = 3;
    private const int ActionsForEachRound = 200_000;
    private const int SlowestActionsPerSecond = 400;
    private const int MostBriefActions = 20_000;

    // In a brief soak the faults take the time, and they pass sooner while a processor is free.
    private static readonly TimeSpan BriefPause = TimeSpan.FromMilliseconds(100);

    private readonly Findings findings = new();
    private readonly Random dice = new(seed);
    private readonly Circle[] circles = [.. Enumerable.Range(0, Callers).Select(number => new Circle(number))];

    private bool IsBrief => actions <= MostBriefActions;

    private TimeSpan Deadline => TimeSpan.FromMinutes(4) + TimeSpan.FromSeconds(actions / SlowestActionsPerSecond);

    /// <exception cref="BenchmarkException">A promise was broken, or the run could not be finished.</exception>
    public async Task RunAsync(CancellationToken ct)
    {
        Console.WriteLine($"{actions:N0} actions from {Callers} callers, with seed {seed}");
        Clock.Start();
        using var deadline = CancellationTokenSource.CreateLinkedTokenSource(ct);
        deadline.CancelAfter(Deadline);
        try
        {
            await SoakAsync(deadline.Token);
        }
        catch (OperationCanceledException) when (!ct.IsCancellationRequested)
        {
            throw new BenchmarkException($"The soak was not over after {Deadline.TotalMinutes:N0} minutes.");
        }
        finally
        {
            findings.Print();
        }

        findings.ThrowUnlessPassed();
        Console.WriteLine($"Passed: {findings.Actions:N0} actions in {Clock.Now.TotalSeconds:N0} s.");
    }

    private async Task SoakAsync(CancellationToken ct)
    {
        await using var site = new Site(findings);
        await site.StartAsync(IsBrief, ct);
        await Users.CreateAsync(site.Nodes, circles, ct);
        var audit = await Audit.BeginAsync(site.Servers, circles, findings, ct);

        await using var listening = new Crew(ct);
        var listeners = MakeListeners(site);
        listeners.ForEach(listener => listening.Start(listener.ListenAsync));
        await listening.WaitUntilAsync(() => listeners.TrueForAll(listener => listener.HasPosition));

        await ActAsync(site, listening.Token);
        await audit.FinishAsync(listeners, listening.Token);
    }

    private List<Listener> MakeListeners(Site site)
    {
        var owners = Enumerable.Repeat<string?>(null, StreamsOfEveryone).Concat(Users.NeverBlocked);
        return [.. owners.Select(owner => new Listener(owner, site.Nodes, findings, dice.Next()))];
    }

    private async Task ActAsync(Site site, CancellationToken ct)
    {
        var callers = Array.ConvertAll(circles, own => new Caller(own, circles, site.Nodes, findings, dice.Next()));
        var faults = new Faults(site, findings, dice.Next());
        var rounds = (int)Math.Ceiling((double)actions / ActionsForEachRound);
        var schedule = faults.Schedule(rounds);

        await using var calling = new Crew(ct);
        var pause = IsBrief ? BriefPause : TimeSpan.Zero;
        Array.ForEach(callers, caller => calling.Start(token => caller.CallAsync(pause, token)));
        foreach (var (index, fault) in schedule.Index())
        {
            var due = (long)actions * (index + 1) / (schedule.Count + 1);
            await calling.WaitUntilAsync(() => findings.Actions >= due);
            await faults.InflictAsync(fault, calling.Token);
        }

        await calling.WaitUntilAsync(() => findings.Actions >= actions);
        Array.ForEach(callers, caller => caller.Finish());
        await calling.Completion;
    }
}
