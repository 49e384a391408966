namespace Social.Domain.Entities;

/// <summary>How far a webhook has got, and whose turn it is. Its address and secret are never stored.</summary>
public record WebhookState
{
    /// <summary>In lower case, since settings are read in any.</summary>
    public string Name { get; init; } = "";

    /// <summary>What has been delivered, in the form of a stream's id.</summary>
    public string Position { get; init; } = "";

    /// <summary>When the server started whose transaction ids are in <see cref="Position"/>.</summary>
    public DateTime ServerStart { get; init; }

    /// <summary>The lease of the node that is delivering, if one is.</summary>
    public Guid? Holder { get; init; }

    /// <summary>When a node may next take it: at the end of a lease, or of the pause after a failure.</summary>
    public DateTime NotBefore { get; init; }

    /// <summary>How often in a row the next event has failed.</summary>
    public int Failures { get; init; }

    /// <summary>How many of the last failures in a row may be the event's own fault, since the last trial.</summary>
    public int Refusals { get; init; }

    /// <summary>How often the events behind it were tried, and failed too.</summary>
    public int Trials { get; init; }

    public DateTime? LastSuccessAt { get; init; }

    public string? LastError { get; init; }

    public DateTime? LastErrorAt { get; init; }

    /// <summary>How many events were given up.</summary>
    public long Skipped { get; init; }

    /// <summary>The id of the last of them.</summary>
    public long? LastSkipped { get; init; }

    /// <summary>With another event next, which has not failed yet.</summary>
    internal WebhookState MovedTo(string position) =>
        this with
        {
            Position = position,
            Failures = 0,
            Refusals = 0,
            Trials = 0,
        };
}
