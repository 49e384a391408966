using System.Diagnostics;
using System.Reflection;
using Social.Benchmarks.Scenarios;
using Social.Support;

namespace Social.Benchmarks;

/// <summary>One invocation of the benchmark.</summary>
internal sealed class Run(Size size, RecallInput recall, string dataFolder, string outFolder)
{
    private static readonly TimeSpan LongestScenario = TimeSpan.FromHours(2);
    private static readonly TimeSpan LongestHold = TimeSpan.FromHours(2);

    public async Task MeasureAsync(Scenario[] scenarios, bool updateDocs, CancellationToken ct)
    {
        var results = new ResultFolder(outFolder);
        if (scenarios.Length > 0)
        {
            var optimized =
                typeof(Run).Assembly.GetCustomAttribute<DebuggableAttribute>() is not { IsJITOptimizerDisabled: true };
            Check.That(optimized || !size.IsJudged, "The full size needs a Release build: dotnet run -c Release.");
            if (!size.IsJudged)
            {
                // These children live for seconds, so optimizing their code would only take processor time from the
                // checks.
                Environment.SetEnvironmentVariable(
                    "DOTNET_TC_CallCountingDelayMs",
                    $"{TimeSpan.MillisecondsPerHour:X}"
                );
            }

            var wrk = await Wrk.VersionAsync(ct);
            await using var cluster = await Cluster.OpenAsync(dataFolder, size, ct);
            await using var servers = new Servers();
            var graphs = new Graphs(cluster, size);
            var setup = await Setup.DescribeAsync(cluster, size, wrk, ct);
            foreach (var scenario in scenarios)
            {
                Console.WriteLine($"{scenario.Name}: {scenario.Title}");
                var clock = Stopwatch.StartNew();
                var figures = await MeasureAsync(scenario, cluster, graphs, servers, ct);
                results.Save(new(scenario.Name, scenario.Title, DateTime.UtcNow, setup, figures));
                Console.WriteLine($"  ({clock.Elapsed.TotalSeconds:N0} s)");
            }
        }

        results.Publish([.. Scenario.All.Select(scenario => scenario.Name)], updateDocs);
    }

    public async Task HoldAsync(CancellationToken ct)
    {
        await using var cluster = await Cluster.OpenAsync(dataFolder, size, ct);
        var graph = await new Graphs(cluster, size).MainAsync(ct);
        Console.WriteLine(
            $"""
            The database is up until Ctrl+C, for {LongestHold.TotalHours} hours at most.
            Later runs reuse this graph, so only read it. To serve it:

            export ConnectionStrings__Social="{cluster.ShellConnectionString(graph.Database)}"
            export Social__Auth__SigningKey='{TestTokens.Key}'
            dotnet '{Programs.SocialPath}' serve --urls http://127.0.0.1:5080 {Programs.NoRateLimit}

            To replay the requests that a scenario has saved, for 30 seconds:

            wrk -t1 -c{Wrk.Connections} -d60 -s '{Wrk.Script}' http://127.0.0.1:5080 -- '{Path.Combine(
                RequestFolder("anonymous"),
                "0.tsv"
            )}' 30 {Wrk.Connections}
            """
        );
        await Task.Delay(LongestHold, ct);
    }

    private string RequestFolder(string scenario) => Path.Combine(outFolder, "requests", scenario);

    private async Task<Figure[]> MeasureAsync(
        Scenario scenario,
        Cluster cluster,
        Graphs graphs,
        Servers servers,
        CancellationToken ct
    )
    {
        using var deadline = CancellationTokenSource.CreateLinkedTokenSource(ct);
        deadline.CancelAfter(LongestScenario);
        await using var lab = new Lab(
            size,
            recall,
            cluster,
            graphs,
            servers,
            RequestFolder(scenario.Name),
            deadline.Token
        );
        try
        {
            await scenario.RunAsync(lab);
            return [.. lab.Figures];
        }
        catch (OperationCanceledException) when (!ct.IsCancellationRequested)
        {
            throw new BenchmarkException($"The scenario '{scenario.Name}' timed out.");
        }
    }
}
