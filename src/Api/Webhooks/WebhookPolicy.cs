using Social.Domain.Entities;

namespace Social.Api.Webhooks;

/// <summary>How long to wait for a receiver, and when to suspect an event instead.</summary>
internal sealed record WebhookPolicy
{
    public static readonly TimeSpan LongestRetryAfter = TimeSpan.FromHours(1);

    /// <summary>Once an event is this old, its failures are no longer put down to an outage.</summary>
    public static readonly TimeSpan LongestOutage = TimeSpan.FromDays(2);

    /// <summary>How many of the next events a trial looks through.</summary>
    public const int Lookahead = 1024;

    private const int RefusalsBeforeTrial = 8;
    private const int MostRefusalsBetweenTrials = 64;

    public TimeSpan Timeout { get; init; } = TimeSpan.FromSeconds(15);

    public TimeSpan FirstPause { get; init; } = TimeSpan.FromSeconds(1);

    public TimeSpan LongestPause { get; init; } = TimeSpan.FromMinutes(1);

    /// <summary>Whether a failure may be the event's own fault.</summary>
    public static bool IsSuspicious(Failure failure, bool isOverdue) =>
        failure.Kind is FailureKind.Failed or FailureKind.Refused || (failure.Kind == FailureKind.Silent && isOverdue);

    /// <summary>Trials get rarer while they fail, since each risks sending an event ahead of its turn.</summary>
    public static bool IsTrialDue(WebhookState state) =>
        state.Refusals >= Math.Min(RefusalsBeforeTrial * Math.Pow(2, state.Trials), MostRefusalsBetweenTrials);

    /// <summary>How many of the next events a trial may try. They too may be ones that are always refused.</summary>
    public static int WitnessesFor(WebhookState state) => (int)Math.Min(Math.Pow(4, state.Trials), Lookahead);

    /// <summary>Doubles with each failure. Up to half is taken off at random, so that none keep step.</summary>
    public TimeSpan PauseAfter(int failures, TimeSpan? retryAfter)
    {
        var seconds = Math.Min(FirstPause.TotalSeconds * Math.Pow(2, failures - 1), LongestPause.TotalSeconds);
        var jittered = seconds * (1 - (Random.Shared.NextDouble() / 2));
        var asked = Math.Min(retryAfter?.TotalSeconds ?? 0, LongestRetryAfter.TotalSeconds);
        return TimeSpan.FromSeconds(Math.Max(jittered, asked));
    }
}
