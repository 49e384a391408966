using System.CommandLine;
using Npgsql;
using Social.Domain;

namespace Social.Benchmarks.Soak;

internal static class SoakCommand
{
    // The audit reads the change log, which is whole for an hour. This many have a deadline that is shorter.
    private const int MostActions = 1_000_000;

    public static Command Create()
    {
        var actions = new Option<int>("--actions")
        {
            Description = "How many reads and writes to make at least. Callers go on until the last fault is over.",
            DefaultValueFactory = _ => MostActions,
        };
        var seed = new Option<int>("--seed")
        {
            Description = "Fixes each caller's actions and the order of the faults.",
            DefaultValueFactory = _ => 1,
        };
        var command = new Command("soak", "Checks the promises of several nodes under random actions and faults.")
        {
            actions,
            seed,
        };
        command.SetAction((args, ct) => RunAsync(args.GetValue(actions), args.GetValue(seed), ct));
        return command;
    }

    private static async Task<int> RunAsync(int actions, int seed, CancellationToken ct)
    {
        try
        {
            Check.That(actions is > 0 and <= MostActions, $"--actions must be from 1 to {MostActions:N0}.");
            await new SoakRun(actions, seed).RunAsync(ct);
            return 0;
        }
        catch (Exception error)
            when (ct.IsCancellationRequested
                || error is BenchmarkException or SetupException or NpgsqlException or TimeoutException
            )
        {
            await Console.Error.WriteLineAsync(ct.IsCancellationRequested ? "Stopped." : $"Failed: {error.Message}");
            return 1;
        }
    }
}
