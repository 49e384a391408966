using Social.Api.Events;
using Social.Infrastructure.Events;
using Social.Infrastructure.Webhooks;

namespace Social.Api.Webhooks;

/// <summary>An event that is ready to send.</summary>
/// <param name="Position">That of a webhook which has had it.</param>
internal sealed record Delivery(SeenEvent Event, AdminEvent Item, StreamPosition Position);

/// <summary>
/// Delivers a backlog under a lease, one event at a time, until one fails. An event that keeps being refused gets a
/// trial: it is given up only if the receiver shows that it is well, by accepting a later one, the witness.
/// </summary>
internal sealed partial class WebhookTurn(
    Receiver receiver,
    WebhookLease lease,
    WebhookPolicy policy,
    TimeProvider time,
    ILogger logger
)
{
    // So that a receiver which fails at random is unlikely to pass for one that refuses just these events.
    private const int Confirmations = 3;

    /// <returns>Whether nothing is left. If something is, the lease has the pause before the next turn.</returns>
    public async Task<bool> DeliverAsync(IAsyncEnumerable<Delivery> backlog)
    {
        await using var waiting = backlog.GetAsyncEnumerator();
        while (await waiting.MoveNextAsync())
        {
            var next = waiting.Current;
            if (await SendAsync(next) is { } failure)
            {
                NoteFailure(next, failure);
                if (WebhookPolicy.IsTrialDue(lease.State))
                {
                    await HoldTrialAsync(next, failure, waiting);
                }

                return false;
            }

            if (lease.State.Failures > 0)
            {
                LogRecovered(receiver.Name);
            }

            MovePast(next);
        }

        return true;
    }

    private async Task<Failure?> SendAsync(Delivery delivery)
    {
        var failure = await receiver.SendAsync(delivery.Item, lease.Ended);
        var now = time.GetUtcNow().UtcDateTime;
        if (failure is null)
        {
            lease.State = lease.State with { LastSuccessAt = now };
            return null;
        }

        lease.State = lease.State with { LastError = failure.Cause, LastErrorAt = now };
        lease.Pause = policy.PauseAfter(lease.State.Failures + 1, failure.RetryAfter);
        return failure;
    }

    private void MovePast(Delivery delivery)
    {
        lease.State = lease.State.MovedTo($"{delivery.Position}");
        lease.Pause = TimeSpan.Zero;
    }

    private void NoteFailure(Delivery delivery, Failure failure)
    {
        // Just before the event, so that no later turn has to search all that has piled up behind it.
        var before = delivery.Position with { Id = delivery.Position.Id - 1 };
        lease.State = lease.State with
        {
            Position = $"{before}",
            Failures = lease.State.Failures + 1,
            Refusals = WebhookPolicy.IsSuspicious(failure, IsOverdue(delivery)) ? lease.State.Refusals + 1 : 0,
        };
        if (lease.State.Failures == 1)
        {
            LogFailing(receiver.Name, failure.Cause);
        }
    }

    private bool IsOverdue(Delivery delivery) =>
        time.GetUtcNow().UtcDateTime - delivery.Item.At > WebhookPolicy.LongestOutage;

    private async Task HoldTrialAsync(Delivery suspect, Failure failure, IAsyncEnumerator<Delivery> later)
    {
        var tried = 0;
        await foreach (
            var witness in FindWitnessesAsync(suspect, failure, later).Take(WebhookPolicy.WitnessesFor(lease.State))
        )
        {
            tried++;
            if (await SendAsync(witness) is not { } second)
            {
                await JudgeAsync(suspect, witness);
                return;
            }

            if (!WebhookPolicy.IsSuspicious(second, IsOverdue(suspect)))
            {
                break;
            }
        }

        // Without a witness the trial stays due.
        if (tried > 0)
        {
            lease.State = lease.State with { Refusals = 0, Trials = lease.State.Trials + 1 };
        }
    }

    private async IAsyncEnumerable<Delivery> FindWitnessesAsync(
        Delivery suspect,
        Failure failure,
        IAsyncEnumerator<Delivery> later
    )
    {
        // A receiver whose own database is down still accepts the events that it has no use for.
        var mustBeAlike = failure.Kind != FailureKind.Refused && !IsOverdue(suspect);
        var passed = new PassedEvents();
        passed.Add(suspect.Event);
        for (var count = 0; count < WebhookPolicy.Lookahead && await later.MoveNextAsync(); count++)
        {
            var next = later.Current;
            var isAlike = next.Item.Type == suspect.Item.Type && next.Item.Notify == suspect.Item.Notify;
            if (passed.MayBeOvertakenBy(next.Event) && (isAlike || !mustBeAlike))
            {
                yield return next;
            }

            passed.Add(next.Event);
        }
    }

    /// <summary>Whatever comes of it, the witness is sent again in its turn.</summary>
    private async Task JudgeAsync(Delivery suspect, Delivery witness)
    {
        lease.State = lease.State with { Refusals = 0 };
        for (var round = 0; round < Confirmations; round++)
        {
            if (round > 0 && await SendAsync(witness) is not null)
            {
                return;
            }

            if (await SendAsync(suspect) is not { } failure)
            {
                MovePast(suspect);
                return;
            }

            if (!WebhookPolicy.IsSuspicious(failure, IsOverdue(suspect)))
            {
                return;
            }
        }

        LogSkipped(receiver.Name, suspect.Item.Id);
        MovePast(suspect);
        lease.State = lease.State with { Skipped = lease.State.Skipped + 1, LastSkipped = suspect.Position.Id };
    }

    [LoggerMessage(LogLevel.Warning, "The webhook {Webhook} is failing, and its events wait. {Cause}")]
    private partial void LogFailing(string webhook, string cause);

    [LoggerMessage(LogLevel.Information, "The webhook {Webhook} accepts events again.")]
    private partial void LogRecovered(string webhook);

    [LoggerMessage(LogLevel.Error, "The webhook {Webhook} keeps refusing event {Event}, which is now skipped.")]
    private partial void LogSkipped(string webhook, string @event);
}
