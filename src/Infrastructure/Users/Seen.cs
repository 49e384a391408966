using Social.Domain.Relationships;

namespace Social.Infrastructure.Users;

/// <summary>A user as one viewer sees them. It depends on the viewer, so it is never cached.</summary>
/// <param name="At">In a list, when the edge was made.</param>
public readonly record struct Seen(Viewer Viewer, Summary Summary, Pair Pair, DateTime At = default)
{
    public int Key => Summary.Key;

    public Access Access => Visibility.Of(Viewer, Summary.Account, Pair);
}
