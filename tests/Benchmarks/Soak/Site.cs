namespace Social.Benchmarks.Soak;

/// <summary>All the processes under test. Disposing it ends them and deletes their folders.</summary>
internal sealed class Site(Findings findings) : IAsyncDisposable
{
    private const int NodeCount = 3;

    public ServerPair Servers { get; } = new();

    public Node[] Nodes { get; private set; } = [];

    /// <param name="isBrief">Whether the nodes live too briefly to earn back compiling everything optimized.</param>
    public async Task StartAsync(bool isBrief, CancellationToken ct)
    {
        if (isBrief)
        {
            Environment.SetEnvironmentVariable("DOTNET_TC_QuickJit", "1");
            Environment.SetEnvironmentVariable("DOTNET_TC_CallCountingDelayMs", $"{TimeSpan.MillisecondsPerHour:X}");
        }

        await Servers.StartAsync(ct);
        Nodes = [.. Enumerable.Range(1, NodeCount).Select(number => new Node($"node {number}", Servers, findings))];
        await Task.WhenAll(Nodes.Select(node => node.StartAsync(ct)));
    }

    public async ValueTask DisposeAsync()
    {
        await using (Servers)
        {
            await Task.WhenAll(Nodes.Select(node => node.DisposeAsync().AsTask()));
        }
    }
}
