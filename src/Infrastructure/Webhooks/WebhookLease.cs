using System.Diagnostics;
using Social.Domain.Entities;

namespace Social.Infrastructure.Webhooks;

/// <summary>
/// One node's turn at a webhook. While it lasts it is renewed every second, and each renewal stores the state. So a
/// node that is killed leaves at most about a second of deliveries to be repeated.
/// </summary>
internal sealed class WebhookLease : IAsyncDisposable
{
    public static readonly TimeSpan Life = TimeSpan.FromSeconds(5);

    private static readonly TimeSpan BetweenRenewals = TimeSpan.FromSeconds(1);

    // The holder stops a second before another node may begin.
    private static readonly TimeSpan SafeLife = Life - TimeSpan.FromSeconds(1);

    private readonly WebhookStore store;
    private readonly Guid holder;
    private readonly CancellationTokenSource ended;
    private readonly PeriodicTimer renewals = new(BetweenRenewals);
    private readonly Task renewing;
    private long renewedAt;

    /// <param name="state">As it was taken.</param>
    /// <param name="askedAt">The <see cref="Stopwatch"/> timestamp from before it was asked for.</param>
    public WebhookLease(WebhookStore store, WebhookState state, long askedAt, CancellationToken ct)
    {
        this.store = store;
        holder = state.Holder!.Value;
        ended = CancellationTokenSource.CreateLinkedTokenSource(ct);
        State = state;
        NoteRenewal(askedAt);
        renewing = RenewAsync();
    }

    public WebhookState State
    {
        get => Volatile.Read(ref field);
        set => Volatile.Write(ref field, value);
    }

    /// <summary>How long after this turn no node is to take another.</summary>
    public TimeSpan Pause { get; set; }

    /// <summary>Cancelled when the node stops, or can no longer be sure that the turn is its own.</summary>
    public CancellationToken Ended
    {
        get
        {
            // After the process was frozen, the timer may be later than the next delivery.
            if (Stopwatch.GetElapsedTime(Volatile.Read(ref renewedAt)) >= SafeLife)
            {
                ended.Cancel();
            }

            return ended.Token;
        }
    }

    /// <summary>Stores the state and gives the turn up, also while the node stops.</summary>
    public async ValueTask DisposeAsync()
    {
        renewals.Dispose();
        await renewing;
        ended.Dispose();
        using var patience = new CancellationTokenSource(Life);
        await store.TrySaveAsync(State with { Holder = null }, holder, Pause, patience.Token);
    }

    private void NoteRenewal(long askedAt)
    {
        Volatile.Write(ref renewedAt, askedAt);
        var left = SafeLife - Stopwatch.GetElapsedTime(askedAt);
        ended.CancelAfter(left > TimeSpan.Zero ? left : TimeSpan.Zero);
    }

    private async Task RenewAsync()
    {
        while (await renewals.WaitForNextTickAsync() && !ended.IsCancellationRequested)
        {
            var askedAt = Stopwatch.GetTimestamp();
            var saving = store.TrySaveAsync(State, holder, Life, ended.Token);

            // A renewal that fails is tried again, until the lease runs out.
            await ((Task)saving).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            if (saving is { IsCompletedSuccessfully: true, Result: true })
            {
                NoteRenewal(askedAt);
            }
            else if (saving.IsCompletedSuccessfully)
            {
                await ended.CancelAsync();
            }
        }
    }
}
