namespace Social.Infrastructure.Lists;

/// <summary>The numbers are part of cursors.</summary>
public enum ListKind
{
    Followers = 0,
    Following = 1,
    Requests = 2,
    SentRequests = 3,
    Blocks = 4,
    Mutes = 5,

    /// <summary>Every user, for search. It has no owner.</summary>
    Everyone = 6,
}

/// <summary>The numbers are part of cursors.</summary>
public enum ListSort
{
    Newest = 0,
    Oldest = 1,
    Handle = 2,
}

/// <summary>Each filter is off while null.</summary>
public sealed record ListFilters
{
    public static ListFilters None { get; } = new();

    /// <summary>Already folded.</summary>
    public string? Term { get; init; }

    public bool? Verified { get; init; }

    public DateTime? Since { get; init; }

    public DateTime? Until { get; init; }

    public bool? Mutual { get; init; }

    public bool? Known { get; init; }
}

/// <summary>Which rows, in which order. The caller has already checked that the viewer may see them.</summary>
public sealed record ListQuery(ListKind Kind, int Owner, ListSort Sort, ListFilters Filters);

/// <summary>A place in a list, by value, so that it stays valid when its row is gone.</summary>
/// <param name="Handle">Folded. It alone is used when the list is sorted by handle.</param>
public sealed record ListPosition(DateTime At, int Key, string Handle = "");
