using Social.Api.Events;
using Social.Infrastructure.Events;
using Social.Infrastructure.Webhooks;

namespace Social.Api.Webhooks;

/// <summary>An event that is ready to send.</summary>
/// <param name="Position">That of a webhook which has had it.</param>
internal sealed record Delivery(AdminEvent Item, StreamPosition Position);

/// <summary>
/// Delivers a backlog under a lease, one event at a time, until one fails. An event that keeps being refused gets a
/// trial: it is given up only if the receiver shows that it is well, by accepting a later one.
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
                    await HoldTrialAsync(next, waiting);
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
        lease.State = WebhookPolicy.CountFailure(lease.State, failure) with { Position = $"{before}" };
        if (lease.State.Failures == 1)
        {
            LogFailing(receiver.Name, failure.Cause);
        }
    }

    private async Task HoldTrialAsync(Delivery refused, IAsyncEnumerator<Delivery> later)
    {
        List<Delivery> suspects = [refused];
        while (suspects.Count <= WebhookPolicy.WitnessesFor(lease.State) && await later.MoveNextAsync())
        {
            var failure = await SendAsync(later.Current);
            if (failure is null)
            {
                await JudgeAsync(suspects, witness: later.Current);
                return;
            }

            suspects.Add(later.Current);
            if (!failure.IsRefusal)
            {
                break;
            }
        }

        // With no event behind it, it holds nothing up, and the trial stays due.
        if (suspects.Count > 1)
        {
            lease.State = lease.State with { Refusals = 0, Trials = lease.State.Trials + 1 };
        }
    }

    /// <summary>Unless every answer is as it was before, the next turn sends them all again, in order.</summary>
    private async Task JudgeAsync(List<Delivery> suspects, Delivery witness)
    {
        lease.State = lease.State with { Refusals = 0 };
        for (var round = 0; round < Confirmations; round++)
        {
            if (round > 0 && await SendAsync(witness) is not null)
            {
                return;
            }

            foreach (var suspect in suspects)
            {
                var failure = await SendAsync(suspect);
                if (failure is null && suspect == suspects[0])
                {
                    MovePast(suspect);
                }

                if (failure is not { RetryAfter: null })
                {
                    return;
                }
            }
        }

        suspects.ForEach(suspect => LogSkipped(receiver.Name, suspect.Item.Id));
        MovePast(witness);
        lease.State = lease.State with
        {
            Skipped = lease.State.Skipped + suspects.Count,
            LastSkipped = suspects[^1].Position.Id,
        };
    }

    [LoggerMessage(LogLevel.Warning, "The webhook {Webhook} is failing, and its events wait. {Cause}")]
    private partial void LogFailing(string webhook, string cause);

    [LoggerMessage(LogLevel.Information, "The webhook {Webhook} accepts events again.")]
    private partial void LogRecovered(string webhook);

    [LoggerMessage(LogLevel.Error, "The webhook {Webhook} keeps refusing event {Event}, which is now skipped.")]
    private partial void LogSkipped(string webhook, string @event);
}
