using System.Collections.Concurrent;

namespace Social.Api.Tests.Client;

/// <summary>Records the waits that are asked of it, and makes each longer or shorter by a factor.</summary>
internal sealed class ScaledClock(double factor) : TimeProvider
{
    public ConcurrentQueue<TimeSpan> Waits { get; } = [];

    public override ITimer CreateTimer(TimerCallback callback, object? state, TimeSpan dueTime, TimeSpan period)
    {
        Waits.Enqueue(dueTime);
        return base.CreateTimer(callback, state, dueTime * factor, period);
    }
}
