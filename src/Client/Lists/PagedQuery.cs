namespace Social.Client;

/// <summary>
/// A list that has not been read. Walking it fetches each page when the one before is used up, and walking it again
/// starts afresh. It never changes: each method returns another.
/// </summary>
public class PagedQuery<T> : IAsyncEnumerable<T>
{
    internal PagedQuery(Listing<T> listing) => Listing = listing;

    private protected Listing<T> Listing { get; }

    /// <summary>Only the first rows. Unlike LINQ's <c>Take</c>, it keeps the server from sending more.</summary>
    public PagedQuery<T> Take(int count) => new(Listing with { MostRows = Math.Clamp(count, 0, Listing.MostRows) });

    /// <summary>At most this many rows in a request. By default, as many as the server gives.</summary>
    public PagedQuery<T> PageSize(int size)
    {
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(size);
        return new(Listing with { PageSize = size });
    }

    /// <summary>One page, for a caller who keeps the cursor, such as between two requests of your own API.</summary>
    /// <param name="cursor">The <see cref="Page{T}.NextCursor"/> of the page before, or null for the first.</param>
    public Task<Page<T>> GetPageAsync(string? cursor = null, CancellationToken cancellationToken = default) =>
        Listing.ReadPageAsync(cursor, new SectionLoader(Listing.Connection), cancellationToken);

    public async IAsyncEnumerator<T> GetAsyncEnumerator(CancellationToken cancellationToken = default)
    {
        var sections = new SectionLoader(Listing.Connection);

        // A walk has nowhere to show a total.
        var rest = Listing with { Call = Listing.Call.With("total", null) };
        string? cursor = null;
        while (rest.MostRows > 0)
        {
            var page = await rest.ReadPageAsync(cursor, sections, cancellationToken).ConfigureAwait(false);
            foreach (var row in page.Items)
            {
                cancellationToken.ThrowIfCancellationRequested();
                yield return row;
            }

            if (page.NextCursor is null)
            {
                yield break;
            }

            cursor = page.NextCursor;
            rest = rest with { MostRows = rest.MostRows - page.Items.Count };
        }
    }
}
