using System.Text.Json;

namespace Social.Client;

/// <summary>One page of a list.</summary>
public sealed class Page<T>
{
    internal Page(IReadOnlyList<T> items, JsonElement json)
    {
        Items = items;
        NextCursor = json.Text("nextCursor");
        Total = json.Member<long?>("total");
        TotalCapped = json.Flag("totalCapped");
    }

    public IReadOnlyList<T> Items { get; }

    /// <summary>Leads to the next page of the same list, order and filters. Null at the end.</summary>
    public string? NextCursor { get; }

    /// <summary>Only after <see cref="UserList.WithTotal"/>, and unless the owner hides their counts.</summary>
    public long? Total { get; }

    /// <summary>The counting stopped at <see cref="Total"/>, and there are more.</summary>
    public bool TotalCapped { get; }
}
