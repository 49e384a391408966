namespace Social.Api.Paging;

// For the OpenAPI document. PageAnswer writes it.

/// <summary>A page. Every page but the last is full.</summary>
internal sealed record Page<T> : PageEnd
{
    public required T[] Items { get; init; }
}

/// <summary>A page of users' ids. Every page but the last is full.</summary>
internal sealed record IdPage : PageEnd
{
    public required string[] Ids { get; init; }
}

/// <summary>What follows the rows of any page.</summary>
internal abstract record PageEnd
{
    /// <summary>Pass it as <c>cursor</c> for the next page. Null exactly at the end.</summary>
    public required string? NextCursor { get; init; }

    /// <summary>With <c>total=true</c>. It stops at 10,000, except for unfiltered followers and following.</summary>
    public long? Total { get; init; }

    /// <summary>Present when the count stopped.</summary>
    public bool? TotalCapped { get; init; }
}
