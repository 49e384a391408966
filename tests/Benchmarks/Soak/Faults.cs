using Social.Support;

namespace Social.Benchmarks.Soak;

/// <param name="Run">Returns once the cause is gone.</param>
internal sealed record Fault(string Name, Func<CancellationToken, Task> Run);

/// <summary>What goes wrong during a soak, one thing at a time.</summary>
internal sealed class Faults(Site site, Findings findings, int seed)
{
    // A write and its repeat both time out in it, and a node's caches are too old for most of it.
    private static readonly TimeSpan Silence = 2.5 * ServerPair.StatementTimeout;
    private static readonly TimeSpan LongestRecovery = TimeSpan.FromSeconds(30);

    private readonly Random dice = new(seed);

    private ServerPair Servers => site.Servers;

    /// <summary>Each round has every kind of fault once, in an order of its own.</summary>
    public List<Fault> Schedule(int rounds) => [.. Enumerable.Range(0, rounds).SelectMany(_ => Round())];

    /// <summary>Returns once every node acknowledges writes again.</summary>
    public async Task InflictAsync(Fault fault, CancellationToken ct)
    {
        Console.WriteLine($"{Clock.Show(Clock.Now), 10} {findings.Actions, 9:N0} actions: {fault.Name}");
        var refusedBefore = findings.Unavailable.Count;
        await fault.Run(ct);

        var mended = Clock.Now;
        while (Array.Find(site.Nodes, node => node.LastWriteSent < mended) is { } late)
        {
            Check.That(
                Clock.Now - mended < LongestRecovery,
                $"{late} acknowledged no write in the {LongestRecovery.TotalSeconds} s after a fault:\n{late.Output}"
            );
            await Task.Delay(Node.PauseAfterFailure, ct);
        }

        Console.WriteLine(
            $"{Clock.Show(Clock.Now), 10}   all nodes write again, {Clock.Show(Clock.Now - mended)} after its end; "
                + $"{findings.Unavailable.Count - refusedBefore:N0} answers were 503"
        );
    }

    private static async Task RestartAsync(Node node, CancellationToken ct)
    {
        await node.KillAsync();
        await node.StartAsync(ct);
    }

    private static async Task SilenceAsync(Link[] links, Func<Task> meanwhile)
    {
        Array.ForEach(links, link => link.Stall());
        await meanwhile();
        Array.ForEach(links, link => link.Resume());
    }

    private static Task SilenceAsync(Link[] links, CancellationToken ct) =>
        SilenceAsync(links, () => Task.Delay(Silence, ct));

    private Fault[] Round()
    {
        var killed = dice.Pick(site.Nodes);
        var isolated = dice.Pick(site.Nodes);
        Fault[] round =
        [
            new($"{killed} is killed", ct => RestartAsync(killed, ct)),
            new($"the links of {isolated} go silent", ct => SilenceAsync([.. isolated.Links.Values], ct)),
            new("the links to the standby go silent", ct => SilenceAsync(LinksTo(Servers.StandbyPort), ct)),
            new("replication goes silent", ct => SilenceAsync([Servers.Replication], ct)),
            new("the primary is killed, and the standby promoted", Servers.FailOverAsync),
            new("replication goes silent, then the primary does, and the standby is promoted", LosePrimarySlowlyAsync),
        ];
        dice.Shuffle(round);
        return round;
    }

    // The primary takes commits that the standby never gets. Then its machine is gone, and nothing tells the nodes.
    private async Task LosePrimarySlowlyAsync(CancellationToken ct)
    {
        Servers.Replication.Stall();
        await Task.Delay(Silence, ct);
        await SilenceAsync(LinksTo(Servers.PrimaryPort), () => Servers.FailOverAsync(ct));
    }

    private Link[] LinksTo(int port) => Array.ConvertAll(site.Nodes, node => node.Links[port]);
}
