namespace Social.Client;

/// <summary>A search of all users, not yet read.</summary>
public sealed class UserSearch : PagedQuery<SocialUser>
{
    internal UserSearch(Listing<SocialUser> listing)
        : base(listing) { }

    /// <summary>
    /// The best matches first: an exact handle, exact names, people whom the caller follows, beginnings of words, and
    /// then the rest.
    /// </summary>
    public PagedQuery<SocialUser> ByRelevance() => new(Listing with { Call = Listing.Call.With("sort", "relevance") });
}
