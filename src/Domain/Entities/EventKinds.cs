namespace Social.Domain.Entities;

/// <summary>Which changes are events, and who may read them.</summary>
internal static class EventKinds
{
    private const string Every = "all";

    public static ChangeKind[] All { get; } =
    [.. Enum.GetValues<ChangeKind>().Where(kind => kind >= ChangeKind.Followed)];

    /// <summary>What a user may learn, and what an admin gets without asking for more.</summary>
    public static ChangeKind[] ForOwners { get; } = Array.FindAll(All, IsForOwners);

    public static bool IsForOwners(this ChangeKind kind) => kind is >= ChangeKind.Followed and <= ChangeKind.Accepted;

    /// <summary>Whether an event of this kind has a second user, who did it to the owner.</summary>
    public static bool HasOther(this ChangeKind kind) =>
        kind is not (ChangeKind.Deleted or ChangeKind.Suspended or ChangeKind.Unsuspended);

    /// <summary>The names that <see cref="Parse"/> takes, for a message.</summary>
    public static string List(ChangeKind[] choices) => string.Join(", ", choices.Select(Option.Name).Append(Every));

    /// <summary>Reads names with commas between them.</summary>
    /// <returns>Each kind once, in their declared order. Null if a name is not among the choices.</returns>
    public static ChangeKind[]? Parse(string text, ChangeKind[] choices)
    {
        var kinds = new SortedSet<ChangeKind>();
        foreach (var name in text.Split(',', StringSplitOptions.TrimEntries))
        {
            if (name.Equals(Every, StringComparison.OrdinalIgnoreCase))
            {
                kinds.UnionWith(choices);
            }
            else if (Option.Parse<ChangeKind>(name) is { } kind && choices.Contains(kind))
            {
                kinds.Add(kind);
            }
            else
            {
                return null;
            }
        }

        return [.. kinds];
    }
}
