using Social.Domain;
using Social.Domain.Relationships;
using Social.Domain.Users;
using Social.Infrastructure.Data;

namespace Social.Infrastructure.Follows;

/// <summary>Two users, whichever of them acts.</summary>
internal readonly record struct PairKey(int Lower, int Higher)
{
    public static PairKey Of(int one, int other) => new(Math.Min(one, other), Math.Max(one, other));
}

/// <summary>What a transaction made of a command.</summary>
internal abstract record Verdict
{
    /// <param name="Outcomes">One for each target, in order.</param>
    public sealed record Decided(PairOutcome[] Outcomes) : Verdict;

    /// <summary>The actor does not exist, or is suspended.</summary>
    public sealed record Refused(RefusedException Cause) : Verdict;

    /// <summary>Nothing was done, since another write comes first for one of its pairs.</summary>
    public sealed record MustWait(IReadOnlySet<PairKey> Pairs) : Verdict;
}

/// <summary>Decides the commands that share one transaction, each whole and by its own reading.</summary>
internal sealed class PairBatch
{
    private readonly Allowances allowances;
    private readonly Func<PairKey, bool> isAwaited;
    private readonly HashSet<PairKey> claimed = [];
    private readonly List<PairEdges> released = [];
    private readonly List<PairChange> changes = [];

    private PairBatch(Allowances allowances, Func<PairKey, bool> isAwaited)
    {
        this.allowances = allowances;
        this.isAwaited = isAwaited;
    }

    /// <summary>Takes one round trip, and queues what the commit is to write.</summary>
    /// <param name="isAwaited">Whether an earlier command is still waiting for a pair.</param>
    /// <returns>A verdict for each command, in order.</returns>
    public static async Task<List<Verdict>> DecideAsync(
        Write write,
        IReadOnlyList<PairCommand> commands,
        Func<PairKey, bool> isAwaited,
        CancellationToken ct
    )
    {
        var batch = new PairBatch(new Allowances(commands), isAwaited);
        var readings = await batch.LockAndReadAsync(write, commands, ct);

        var verdicts = new List<Verdict>(commands.Count);
        var first = 0;
        foreach (var command in commands)
        {
            var own = readings.GetRange(first, TargetsOf(command).Count);
            first += own.Count;
            verdicts.Add(batch.Decide(command, own));
        }

        // Once someone who is blocked has undone their own block or mute, the repeat is refused.
        if (commands.Any(command => command.Action is PairAction.Unblock or PairAction.Unmute))
        {
            write.MayBeRepeat();
        }

        batch.Save(write);
        return verdicts;
    }

    // Even a command with no targets must find its actor.
    private static IReadOnlyList<UserRef?> TargetsOf(PairCommand command) =>
        command.Targets.Count == 0 ? [null] : command.Targets;

    private Task<List<PairReading>> LockAndReadAsync(
        Write write,
        IReadOnlyList<PairCommand> commands,
        CancellationToken ct
    )
    {
        var asked = commands.SelectMany(command => TargetsOf(command).Select(target => (command.Actor, target)));
        PairReading.Queue(write, [.. asked]);
        allowances.Queue(write);
        return write.ReadAsync(
            async results =>
            {
                var readings = await PairReading.ReadAsync(results, ct);
                await allowances.ReadAsync(results, ct);
                return readings;
            },
            ct
        );
    }

    private Verdict Decide(PairCommand command, List<PairReading> readings)
    {
        if (readings[0].Actor is not { } actor)
        {
            return new Verdict.Refused(RefusedException.UserNotFound(command.Actor.Text));
        }

        if (readings[0].ActorIsSuspended)
        {
            return new Verdict.Refused(RefusedException.Suspended());
        }

        var found = readings.FindAll(reading => reading.Target is not null);
        var pairs = found.Select(reading => PairKey.Of(actor, reading.Target!.Value)).ToHashSet();
        command.Pairs = pairs;
        var isFirst = !claimed.Overlaps(pairs) && !pairs.Any(isAwaited);
        claimed.UnionWith(pairs);
        if (!isFirst || !found.All(reading => reading.IsLocked) || !allowances.TryGet(command, out var allowance))
        {
            return new Verdict.MustWait(pairs);
        }

        // One user may be named twice.
        var byTarget = new Dictionary<int, PairOutcome>();
        var outcomes = new PairOutcome[command.Targets.Count];
        for (var index = 0; index < outcomes.Length; index++)
        {
            if (readings[index].Target is not { } target)
            {
                outcomes[index] = new(Pair.None, Refusal.UserNotFound);
            }
            else if (!byTarget.TryGetValue(target, out outcomes[index]))
            {
                outcomes[index] = Apply(command.Action, readings[index], allowance, command.EndFor(index));
                byTarget[target] = outcomes[index];
            }
        }

        return new Verdict.Decided(outcomes);
    }

    /// <param name="reading">Has found both users.</param>
    private PairOutcome Apply(PairAction action, PairReading reading, Allowance? allowance, DateTime? until)
    {
        var actor = reading.Actor!.Value;
        var target = reading.Target!.Value;
        var before = reading.Pair;
        var outcome = PairRules.Apply(action, before, reading.TargetIsPrivate, target == actor);
        outcome = allowance?.Spend(before, outcome) ?? outcome;
        if (outcome.Refusal is not null)
        {
            return outcome;
        }

        // Ahead of the sweep, which would otherwise bring back what this action ends.
        if (reading.Held != Pair.None)
        {
            released.Add(new(actor, target, reading.Held));
        }

        var isSameMute = before.Has(Pair.Muting) && reading.MutedUntil == until;
        var writesMute = action == PairAction.Mute && !isSameMute;
        changes.Add(new(actor, target, action, before, outcome.After) { WritesMute = writesMute, Until = until });
        return outcome;
    }

    private void Save(Write write)
    {
        HeldEdges.Release(write, released);
        PairStore.Save(write, changes);
        allowances.Save(write);
    }
}
