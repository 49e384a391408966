namespace Social.Client;

/// <summary>How one user, the viewer, stands with another.</summary>
public record ViewerFlags
{
    /// <summary>The viewer follows them.</summary>
    public bool Following { get; init; }

    /// <summary>They follow the viewer.</summary>
    public bool FollowedBy { get; init; }

    /// <summary>The viewer's request to them is waiting.</summary>
    public bool Requested { get; init; }

    /// <summary>Their request to the viewer is waiting.</summary>
    public bool RequestedBy { get; init; }

    /// <summary>The viewer blocks them.</summary>
    public bool Blocking { get; init; }

    /// <summary>The viewer mutes them.</summary>
    public bool Muting { get; init; }
}

/// <summary>The answer of a check, in which the viewer is the user who was asked about.</summary>
public sealed record Relationship : ViewerFlags
{
    /// <summary>The other user.</summary>
    public string Id { get; init; } = "";

    /// <summary>The viewer may see their profile, and so their posts.</summary>
    public bool CanSee { get; init; }

    /// <summary>They block the viewer. Null unless an admin asks.</summary>
    public bool? BlockedBy { get; init; }

    /// <summary>They mute the viewer. Null unless an admin asks.</summary>
    public bool? MutedBy { get; init; }
}
