using Social.Domain.Entities;
using Social.Domain.Relationships;

namespace Social.Benchmarks.Soak;

/// <summary>A row of the change log, as the history expects it.</summary>
/// <param name="Other">Null for a change of the user alone.</param>
internal readonly record struct Entry(ChangeKind Kind, string User, string? Other)
{
    public override string ToString() => $"{Kind}({User}, {Other})";
}

/// <summary>A circle at one moment.</summary>
/// <param name="Pairs">One for each guest, as the host sees it.</param>
internal sealed record CircleState(bool Private, Pair[] Pairs);

/// <summary>One write of the history, with all its repeats.</summary>
/// <param name="Status">The answer that it must get.</param>
/// <param name="Logs">Empty when it changes nothing.</param>
internal sealed record Step(Call Call, int Status, CircleState After, Entry[] Logs)
{
    public TimeSpan Begun { get; } = Clock.Now;

    public TimeSpan Acknowledged { get; set; } = TimeSpan.MaxValue;

    public bool WasUnderWayAt(TimeSpan moment) => Begun < moment && moment < Acknowledged;

    public override string ToString() => $"{Call} (sent at {Clock.Show(Begun)}, done at {Clock.Show(Acknowledged)})";
}
