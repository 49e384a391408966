namespace Social.Client;

/// <summary>Which events to read, and what to load with them.</summary>
public sealed record EventOptions
{
    /// <summary>Of <see cref="EventTypes"/>. By default: followed, unfollowed, requested and accepted.</summary>
    public IReadOnlyList<string> Types { get; init; } = [];

    /// <summary>Sections to load with each event's <see cref="SocialEvent.User"/>, such as <c>counts</c>.</summary>
    public IReadOnlyList<string> Include { get; init; } = [];
}
