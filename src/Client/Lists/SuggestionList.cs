namespace Social.Client;

/// <summary>
/// A user's suggestions, not yet read. Each walk is one request, for at most 100. There is no next page: the next walk
/// leaves out whoever has been followed or dismissed. It never changes: each method returns another.
/// </summary>
public sealed class SuggestionList : IAsyncEnumerable<SuggestedUser>
{
    private const int MostSuggestions = 100;

    private readonly Listing<SuggestedUser> listing;

    private SuggestionList(Listing<SuggestedUser> listing) => this.listing = listing;

    /// <summary>Only the first rows. Unlike LINQ's <c>Take</c>, it keeps the server from sending more.</summary>
    public SuggestionList Take(int count) => new(listing with { MostRows = Math.Clamp(count, 0, listing.MostRows) });

    /// <summary>Loads these sections with the rows, so that awaiting them sends nothing.</summary>
    /// <param name="sections">Such as <c>counts</c>. A path such as <c>about.bio</c> is refused.</param>
    public SuggestionList Include(params IEnumerable<string> sections) =>
        new(listing with { Call = listing.Call.Including(sections) });

    public IAsyncEnumerator<SuggestedUser> GetAsyncEnumerator(CancellationToken cancellationToken = default) =>
        new PagedQuery<SuggestedUser>(listing).GetAsyncEnumerator(cancellationToken);

    internal static SuggestionList Of(Connection connection, string user)
    {
        var call = Call.Get("users", user, "suggestions");
        return new(new(connection, call, (row, sections) => new(row, sections)) { MostRows = MostSuggestions });
    }
}
