using System.Diagnostics;
using System.Runtime.CompilerServices;
using System.Threading.Channels;
using Social.Api.Events;
using Social.Api.Settings;
using Social.Infrastructure.Events;
using Social.Infrastructure.Webhooks;

namespace Social.Api.Webhooks;

/// <summary>
/// Runs each webhook in a loop of its own. The loop sleeps until the node's poll brings an event, and then asks for a
/// turn until it has seen the backlog empty. So an idle node runs no statement for it, and when the node that is
/// delivering dies, every other one is already waiting to take over.
/// </summary>
internal sealed partial class WebhookSender(
    SocialSettings settings,
    EventHub hub,
    WebhookStore store,
    WebhookBacklog backlogs,
    WebhookPolicy policy,
    TimeProvider time,
    ILogger<WebhookSender> logger
) : BackgroundService
{
    private static readonly TimeSpan PauseAfterFault = TimeSpan.FromSeconds(1);

    /// <summary>Before the server listens, so that a new webhook gets the event of its very first request.</summary>
    public override async Task StartAsync(CancellationToken ct)
    {
        foreach (var webhook in settings.Webhooks)
        {
            await store.FindOrAddAsync(webhook.Name, ct);
        }

        await base.StartAsync(ct);
    }

    protected override Task ExecuteAsync(CancellationToken ct) =>
        Task.WhenAll(settings.Webhooks.Select(webhook => RunAsync(webhook, ct)));

    private async Task RunAsync(WebhookSettings webhook, CancellationToken ct)
    {
        // Any number of polls during one turn cause one more.
        var calls = Channel.CreateBounded<bool>(capacity: 1);
        hub.Heard += () => calls.Writer.TryWrite(true);
        using var receiver = new Receiver(webhook, policy, time);
        var isFailing = false;
        while (true)
        {
            TimeSpan? wait;
            try
            {
                calls.Reader.TryRead(out _);
                wait = await TakeTurnAsync(webhook, receiver, ct);
                isFailing = false;
            }
            catch (Exception error)
            {
                ct.ThrowIfCancellationRequested();
                if (!isFailing)
                {
                    LogFault(webhook.Name, error is OperationCanceledException ? "its lease ran out" : error.Message);
                }

                isFailing = true;
                wait = PauseAfterFault;
            }

            await (wait is { } pause ? Task.Delay(pause, time, ct) : calls.Reader.WaitToReadAsync(ct).AsTask());
        }
    }

    /// <returns>How long to wait before asking again, or null when nothing is left.</returns>
    private async Task<TimeSpan?> TakeTurnAsync(WebhookSettings webhook, Receiver receiver, CancellationToken ct)
    {
        var holder = Guid.NewGuid();
        var askedAt = Stopwatch.GetTimestamp();
        var (state, wait) = await store.TryTakeAsync(webhook.Name, holder, WebhookLease.Life, ct);
        if (state.Holder != holder)
        {
            return wait > TimeSpan.Zero ? wait : TimeSpan.Zero;
        }

        await using var lease = new WebhookLease(store, state, askedAt, ct);
        var backlog = await backlogs.FindAsync(state, webhook.Kinds, lease.Ended);
        lease.State = state with { Position = $"{backlog.From}", ServerStart = backlog.Now.ServerStart };
        var turn = new WebhookTurn(receiver, lease, policy, time, logger);
        if (!await turn.DeliverAsync(ReadAsync(backlog, lease.Ended)))
        {
            return lease.Pause;
        }

        lease.State = lease.State.MovedTo($"{backlog.Now.Position}");
        return null;
    }

    private async IAsyncEnumerable<Delivery> ReadAsync(Backlog backlog, [EnumeratorCancellation] CancellationToken ct)
    {
        await foreach (var page in backlogs.ReadAsync(backlog, ct))
        {
            var items = await EventPresenter.ForAdminAsync(Array.ConvertAll(page, one => one.Event), includes: [], ct);
            foreach (var (waiting, item) in page.Zip(items))
            {
                yield return new(waiting.Event, item, waiting.Position);
            }
        }
    }

    [LoggerMessage(LogLevel.Warning, "The webhook {Webhook} cannot use the database, and will try again: {Cause}")]
    private partial void LogFault(string webhook, string cause);
}
