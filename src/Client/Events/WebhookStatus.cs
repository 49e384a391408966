namespace Social.Client;

/// <summary>How the delivery to one webhook stands.</summary>
public sealed record WebhookStatus
{
    public string Name { get; init; } = "";

    /// <summary>The types that it is sent.</summary>
    public IReadOnlyList<string> Types { get; init; } = [];

    /// <summary>How many events it has yet to accept, counted up to 100,000.</summary>
    public long Waiting { get; init; }

    public DateTimeOffset? LastSuccessAt { get; init; }

    /// <summary>Why an attempt last failed. It stays after a later success.</summary>
    public string? LastError { get; init; }

    public DateTimeOffset? LastErrorAt { get; init; }

    /// <summary>How many events were given up, because it kept refusing them.</summary>
    public long Skipped { get; init; }

    public string? LastSkippedId { get; init; }
}
