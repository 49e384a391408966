using System.Collections.Immutable;
using System.Diagnostics;
using Social.Domain.Relationships;
using Social.Domain.Users;
using Social.Infrastructure.Data;

namespace Social.Infrastructure.Follows;

/// <summary>What goes with an action, beside its targets.</summary>
internal sealed record PairTerms
{
    public static PairTerms None { get; } = new();

    /// <summary>Null when there are none, or the caller is exempt. The actor must be named by id.</summary>
    public FollowLimits? Limits { get; init; }

    /// <summary>For mutes, when each target's is to end. Null if none is.</summary>
    public IReadOnlyList<DateTime?>? Ends { get; init; }
}

/// <summary>One caller's action on any number of users, from its arrival to its answer.</summary>
internal sealed class PairCommand(
    UserRef actor,
    PairAction action,
    IReadOnlyList<UserRef?> targets,
    PairTerms terms,
    CancellationToken ct
) : TaskCompletionSource<PairOutcome[]>(TaskCreationOptions.RunContinuationsAsynchronously)
{
    private readonly long arrived = Stopwatch.GetTimestamp();

    public UserRef Actor => actor;

    public PairAction Action => action;

    /// <summary>Null stands for a name that no user could have.</summary>
    public IReadOnlyList<UserRef?> Targets => targets;

    /// <summary>Null unless this is a follow that limits apply to.</summary>
    public FollowLimits? Limits => action == PairAction.Follow ? terms.Limits : null;

    /// <summary>As its last reading found them. Empty before the first.</summary>
    public IReadOnlySet<PairKey> Pairs { get; set; } = ImmutableHashSet<PairKey>.Empty;

    public CancellationToken Cancellation => ct;

    /// <summary>The caller's, so that a transaction counts as the work of the first request in it.</summary>
    public ExecutionContext? Context { get; } = ExecutionContext.Capture();

    public DateTime? EndFor(int target) => terms.Ends?[target];

    /// <summary>Answers a command that is no longer worth beginning.</summary>
    /// <returns>Whether it did.</returns>
    public bool TryGiveUp()
    {
        if (ct.IsCancellationRequested)
        {
            return TrySetCanceled(ct);
        }

        return Stopwatch.GetElapsedTime(arrived) > Writer.LongestQueueWait && TrySetException(Writer.TooManyWaiting());
    }
}
