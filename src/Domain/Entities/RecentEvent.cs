namespace Social.Domain.Entities;

/// <summary>
/// When one user last caused a kind of event for another. It tells a repeat by one look-up, where the change log would
/// take a scan of the owner's events.
/// </summary>
public class RecentEvent
{
    /// <summary>How long after an event the same one is a repeat.</summary>
    internal static readonly TimeSpan Life = TimeSpan.FromHours(24);

    public int UserKey { get; set; }

    public int OtherKey { get; set; }

    public ChangeKind Kind { get; set; }

    public DateTime At { get; set; }

    /// <summary>Whether that event was a repeat itself.</summary>
    public bool Repeated { get; set; }
}
