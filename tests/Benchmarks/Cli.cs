using System.CommandLine;
using Npgsql;
using Social.Benchmarks.Scenarios;
using Social.Benchmarks.Soak;
using Social.Domain;

namespace Social.Benchmarks;

internal static class Cli
{
    private const string NoScenario = "none";

    public static RootCommand Create()
    {
        var size = new Option<string>("--size")
        {
            Description = "The tiny size checks correctness only.",
            DefaultValueFactory = _ => Size.Full.Name,
        };
        size.AcceptOnlyFromAmong(Size.Full.Name, Size.Tiny.Name);
        var only = new Option<string>("--only")
        {
            Description = $"Scenarios, separated by commas, or '{NoScenario}': {ScenarioNames}.",
        };
        var seconds = new Option<double?>("--seconds")
        {
            Description = $"The length of a round. [default: {Size.Full.Seconds} at full size]",
        };
        var rounds = new Option<int?>("--rounds")
        {
            Description = $"Rounds for each contender. [default: {Size.Full.Rounds} at full size]",
        };
        var data = Folder("--data", "Keeps the graphs for later runs.", "data");
        var output = Folder("--out", "Receives the results.", "results");
        var edges = new Option<FileInfo[]>("--edges")
        {
            Description = "An edge list for the recall of suggestions. It may be given several times.",
            HelpName = "FILE",
        }.AcceptExistingOnly();
        var seeds = new Option<int[]>("--seed")
        {
            Description = "Chooses the follows that are hidden for the recall. It may be given several times.",
            DefaultValueFactory = _ => RecallInput.ReportedSeeds,
        };
        var updateDocs = new Option<bool>("--update-docs")
        {
            Description = "Writes the saved results into docs/performance.md and its chart.",
        };
        var hold = new Option<bool>("--hold")
        {
            Description = "Measures nothing: keeps the database up, and prints how to serve it by hand.",
        };
        var command = new RootCommand("Measures Social against baselines.")
        {
            size,
            only,
            seconds,
            rounds,
            data,
            output,
            edges,
            seeds,
            updateDocs,
            hold,
            SoakCommand.Create(),
        };
        command.SetAction(
            async (args, ct) =>
            {
                try
                {
                    var chosen = args.GetValue(size) == Size.Tiny.Name ? Size.Tiny : Size.Full;
                    chosen = chosen with
                    {
                        Seconds = args.GetValue(seconds) ?? chosen.Seconds,
                        Rounds = args.GetValue(rounds) ?? chosen.Rounds,
                    };
                    Check.That(
                        chosen is { Seconds: > 0 and <= 60, Rounds: >= 1 and <= 15 },
                        "--seconds must be above 0 and at most 60, and --rounds from 1 to 15."
                    );
                    string ForSize(Option<string> folder) =>
                        Path.GetFullPath(Path.Combine(args.GetRequiredValue(folder), chosen.Name));
                    var files = Array.ConvertAll(args.GetValue(edges) ?? [], file => file.FullName);
                    var recall = new RecallInput(files, args.GetRequiredValue(seeds));
                    var run = new Run(chosen, recall, ForSize(data), ForSize(output));
                    await (
                        args.GetValue(hold)
                            ? run.HoldAsync(ct)
                            : run.MeasureAsync(Choose(args.GetValue(only)), args.GetValue(updateDocs), ct)
                    );
                    return 0;
                }
                catch (Exception error)
                    when (ct.IsCancellationRequested || error is BenchmarkException or SetupException or NpgsqlException
                    )
                {
                    await Console.Error.WriteLineAsync(
                        ct.IsCancellationRequested ? "Stopped." : $"Failed: {error.Message}"
                    );
                    return 1;
                }
            }
        );
        return command;
    }

    private static string ScenarioNames => string.Join(", ", Scenario.All.Select(scenario => scenario.Name));

    private static Option<string> Folder(string name, string description, string folder) =>
        new(name)
        {
            Description = description,
            HelpName = "DIR",
            DefaultValueFactory = _ => Checkout.PathOf("artifacts", "benchmarks", folder),
        };

    private static Scenario[] Choose(string? only)
    {
        var names = only?.Split(',', StringSplitOptions.TrimEntries);
        var unknown = names?.Except([NoScenario, .. Scenario.All.Select(scenario => scenario.Name)]).FirstOrDefault();
        Check.That(unknown is null, $"There is no scenario '{unknown}'. There are: {ScenarioNames}.");
        return [.. Scenario.All.Where(scenario => names?.Contains(scenario.Name) ?? true)];
    }
}
