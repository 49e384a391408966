namespace Social.Client;

/// <summary>One of a user's lists of other users.</summary>
/// <param name="Path">After <c>/users/{user}/</c>.</param>
/// <param name="Date">The member of a row that says when its edge was made.</param>
internal sealed record ListKind(string Path, string Date, bool HasIds = false, bool HasExport = false)
{
    public static ListKind Followers { get; } = new("followers", "followedAt", HasIds: true, HasExport: true);

    public static ListKind Following { get; } = new("following", "followedAt", HasIds: true, HasExport: true);

    public static ListKind Requests { get; } = new("requests", "requestedAt");

    public static ListKind SentRequests { get; } = new("requests/sent", "requestedAt");

    public static ListKind Blocks { get; } = new("blocks", "blockedAt", HasExport: true);

    public static ListKind Mutes { get; } = new("mutes", "mutedAt", HasExport: true);
}
