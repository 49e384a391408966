using Social.Domain.Entities;

namespace Social.Api.Webhooks;

/// <summary>How long to wait for a receiver, and when to suspect an event instead.</summary>
internal sealed record WebhookPolicy
{
    public static readonly TimeSpan LongestRetryAfter = TimeSpan.FromHours(1);

    private const int RefusalsBeforeTrial = 8;
    private const int MostRefusalsBetweenTrials = 64;
    private const int MostWitnesses = 1024;

    // Over two days of attempts. By then it may be the event that makes the receiver hang or crash.
    private const int FailuresOfAnOutage = 4000;

    public TimeSpan Timeout { get; init; } = TimeSpan.FromSeconds(15);

    public TimeSpan FirstPause { get; init; } = TimeSpan.FromSeconds(1);

    public TimeSpan LongestPause { get; init; } = TimeSpan.FromMinutes(1);

    public static WebhookState CountFailure(WebhookState state, Failure failure)
    {
        var isOverdue = state.Failures >= FailuresOfAnOutage && failure.RetryAfter is null;
        var refusals = failure.IsRefusal || isOverdue ? state.Refusals + 1 : 0;
        return state with { Failures = state.Failures + 1, Refusals = refusals };
    }

    /// <summary>Trials get rarer while they fail, since each risks sending an event ahead of its turn.</summary>
    public static bool IsTrialDue(WebhookState state) =>
        state.Refusals >= Math.Min(RefusalsBeforeTrial * Math.Pow(2, state.Trials), MostRefusalsBetweenTrials);

    /// <summary>How many of the next events a trial may try. They too may be ones that are always refused.</summary>
    public static int WitnessesFor(WebhookState state) => (int)Math.Min(Math.Pow(4, state.Trials), MostWitnesses);

    /// <summary>Doubles with each failure. Up to half is taken off at random, so that none keep step.</summary>
    public TimeSpan PauseAfter(int failures, TimeSpan? retryAfter)
    {
        var seconds = Math.Min(FirstPause.TotalSeconds * Math.Pow(2, failures - 1), LongestPause.TotalSeconds);
        var jittered = seconds * (1 - (Random.Shared.NextDouble() / 2));
        var asked = Math.Min(retryAfter?.TotalSeconds ?? 0, LongestRetryAfter.TotalSeconds);
        return TimeSpan.FromSeconds(Math.Max(jittered, asked));
    }
}
