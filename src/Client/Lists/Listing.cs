using System.Text.Json;

namespace Social.Client;

/// <summary>A route that answers in pages, and how much of it is wanted.</summary>
internal sealed record Listing<T>(Connection Connection, Call Call, Func<JsonElement, SectionLoader, T> ReadRow)
{
    /// <summary>The member of a page that holds its rows.</summary>
    public string Rows { get; init; } = "items";

    /// <summary>The route's highest <c>limit</c>.</summary>
    public int LargestPage { get; init; } = 200;

    public int PageSize { get; init; } = int.MaxValue;

    public long MostRows { get; init; } = long.MaxValue;

    public Task<Page<T>> ReadPageAsync(string? cursor, SectionLoader sections, CancellationToken ct)
    {
        if (MostRows == 0)
        {
            return Task.FromResult(new Page<T>([], JsonElement.Parse("{}")));
        }

        var limit = Math.Min(MostRows, Math.Min(PageSize, LargestPage));
        return Connection.ReadAsync(
            Call.With("limit", limit).With("cursor", cursor),
            page => new Page<T>(page.Items(row => ReadRow(row, sections), Rows), page),
            ct
        );
    }
}
