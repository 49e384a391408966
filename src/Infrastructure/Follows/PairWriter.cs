using System.Collections.Concurrent;
using Social.Domain;
using Social.Domain.Relationships;
using Social.Domain.Users;
using Social.Infrastructure.Data;
using Social.Infrastructure.Diagnostics;
using Social.Infrastructure.Users;

namespace Social.Infrastructure.Follows;

/// <summary>
/// Applies actions to pairs, in the order of their arrival. One shared transaction runs at a time, in two round trips,
/// and the commands that arrive meanwhile go in the next. It never waits for a lock: a command whose lock is taken
/// steps aside and waits in a transaction of its own, holding up only later commands for the same pair.
/// </summary>
public sealed class PairWriter(Writer writer, Summaries summaries)
{
    // Each pair takes up to three places in the server's lock table.
    private const int MostSharedPairs = 128;

    private static readonly TimeSpan LongestSharedWait = TimeSpan.FromMilliseconds(50);

    private readonly Lock gate = new();
    private readonly Queue<PairCommand> queue = [];

    // For each pair, the last command that stepped aside for it.
    private readonly ConcurrentDictionary<PairKey, Task> awaited = [];
    private bool isRunning;

    /// <summary>Applies one action of one user to any number of others. It returns only after the commit.</summary>
    /// <param name="targets">Null stands for a name that no user could have.</param>
    /// <returns>An outcome for each target, in order.</returns>
    /// <exception cref="RefusedException">The actor does not exist, or is suspended.</exception>
    public Task<PairOutcome[]> ApplyAsync(
        UserRef actor,
        PairAction action,
        IReadOnlyList<UserRef?> targets,
        CancellationToken ct
    ) => ApplyAsync(actor, action, targets, PairTerms.None, ct);

    internal async Task<PairOutcome[]> ApplyAsync(
        UserRef actor,
        PairAction action,
        IReadOnlyList<UserRef?> targets,
        PairTerms terms,
        CancellationToken ct
    )
    {
        var command = new PairCommand(actor, action, targets, terms, ct);
        Enqueue(command);
        var outcomes = await command.Task;

        summaries.ForgetAbsence(actor);
        foreach (var (target, outcome) in targets.Zip(outcomes))
        {
            if (target is { } name && outcome.Refusal is null)
            {
                summaries.ForgetAbsence(name);
            }
        }

        return outcomes;
    }

    private static void Answer(PairCommand command, Verdict verdict)
    {
        if (verdict is Verdict.Decided decided)
        {
            command.SetResult(decided.Outcomes);
        }
        else
        {
            command.SetException(((Verdict.Refused)verdict).Cause);
        }
    }

    private void Enqueue(PairCommand command)
    {
        lock (gate)
        {
            queue.Enqueue(command);
            if (isRunning)
            {
                return;
            }

            isRunning = true;
        }

        _ = RunQueueAsync();
    }

    private async Task RunQueueAsync()
    {
        while (TakeBatchOrStop() is [var first, ..] batch)
        {
            await first.Context.Start(() => RunSharedAsync(batch));
        }
    }

    private List<PairCommand> TakeBatchOrStop()
    {
        var batch = new List<PairCommand>();
        lock (gate)
        {
            var pairs = 0;
            while (pairs < MostSharedPairs && queue.TryDequeue(out var command))
            {
                if (!command.TryGiveUp())
                {
                    batch.Add(command);
                    pairs += Math.Max(1, command.Targets.Count);
                }
            }

            isRunning = batch.Count > 0;
        }

        return batch;
    }

    private async Task RunSharedAsync(List<PairCommand> batch)
    {
        List<Verdict> verdicts;
        try
        {
            // No one caller may cancel what others share.
            var ct = CancellationToken.None;
            verdicts = await writer.RunWithoutWaitingAsync(
                write => PairBatch.DecideAsync(write, batch, awaited.ContainsKey, ct),
                LongestSharedWait,
                ct
            );
        }
        catch (Exception error) when (DatabaseFaults.IsLockTaken(error))
        {
            // Another transaction holds a row or a table, and nothing says for which command.
            verdicts = batch.ConvertAll<Verdict>(command => new Verdict.MustWait(command.Pairs));
        }
        catch (Exception error) when (batch.Count == 1 || error is RefusedException || DatabaseFaults.IsOutage(error))
        {
            batch.ForEach(command => command.SetException(error));
            return;
        }
        catch (Exception)
        {
            // The database refused a statement. Apart, only the command that it objects to fails.
            foreach (var command in batch)
            {
                await command.Context.Start(() => RunSharedAsync([command]));
            }

            return;
        }

        foreach (var (command, verdict) in batch.Zip(verdicts))
        {
            if (verdict is Verdict.MustWait wait)
            {
                _ = command.Context.Start(() => StepAsideAsync(command, wait.Pairs));
            }
            else
            {
                Answer(command, verdict);
            }
        }
    }

    private async Task StepAsideAsync(PairCommand command, IReadOnlySet<PairKey> pairs)
    {
        var earlier = new HashSet<Task>();
        foreach (var pair in pairs)
        {
            if (awaited.TryGetValue(pair, out var last))
            {
                earlier.Add(last);
            }

            awaited[pair] = command.Task;
        }

        try
        {
            await Task.WhenAll(earlier).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            await RunAloneAsync(command, pairs);
        }
        catch (Exception error)
        {
            command.SetException(error);
        }
        finally
        {
            foreach (var pair in pairs)
            {
                awaited.TryRemove(new(pair, command.Task));
            }
        }
    }

    // It goes round again only if its pairs were not known, or a name passed to another user while it waited.
    private async Task RunAloneAsync(PairCommand command, IReadOnlySet<PairKey> pairs)
    {
        var ct = command.Cancellation;
        while (!command.TryGiveUp())
        {
            var verdicts = await writer.RunAsync(
                async write =>
                {
                    var ofPairs = pairs.SelectMany(pair => Locks.PairsOf(pair.Lower, [pair.Higher]));
                    await write.LockAsync([.. ofPairs, .. Allowances.LocksOf(command)], ct);
                    return await PairBatch.DecideAsync(write, [command], isAwaited: _ => false, ct);
                },
                ct
            );
            if (verdicts is not [Verdict.MustWait again])
            {
                Answer(command, verdicts[0]);
                return;
            }

            pairs = again.Pairs;
        }
    }
}
