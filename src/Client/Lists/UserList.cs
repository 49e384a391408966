namespace Social.Client;

public enum ListOrder
{
    Newest,
    Oldest,
    Handle,
}

public enum ExportFormat
{
    Csv,
    Ndjson,

    /// <summary>The CSV of addresses that Mastodon imports.</summary>
    Mastodon,
}

/// <summary>
/// One of a user's lists, not yet read. Filters combine freely, send nothing, and are applied by the server. Those that
/// take a <see langword="bool"/> keep the other rows when it is false.
/// </summary>
public sealed class UserList : PagedQuery<ListedUser>
{
    private const int LargestIdPage = 10_000;

    private readonly ListKind kind;

    private UserList(ListKind kind, Listing<ListedUser> listing)
        : base(listing) => this.kind = kind;

    /// <summary>Users who follow the owner and are followed back.</summary>
    public UserList Mutual(bool value = true) => With("mutual", value);

    /// <summary>Users whom the caller follows.</summary>
    public UserList Known(bool value = true) => With("known", value);

    public UserList Verified(bool value = true) => With("verified", value);

    /// <summary>For the owner and admins: users whom the owner mutes.</summary>
    public UserList Muted(bool value = true) => With("muted", value);

    /// <summary>For admins: users who mute the owner.</summary>
    public UserList MutedBy(bool value = true) => With("mutedBy", value);

    /// <summary>Users whose handle or name has this text. Null or empty keeps all.</summary>
    public UserList Matching(string? text) => With("q", text);

    /// <summary>Rows made at this time or later.</summary>
    public UserList Since(DateTimeOffset time) => With("since", time);

    /// <summary>Rows made before this time.</summary>
    public UserList Until(DateTimeOffset time) => With("until", time);

    /// <summary>Newest first by default.</summary>
    public UserList OrderBy(ListOrder order) => With("sort", order);

    /// <summary>Loads these sections with each page, so that awaiting them sends nothing.</summary>
    /// <param name="sections">Such as <c>counts</c>. A path such as <c>about.bio</c> is refused.</param>
    public UserList Include(params IEnumerable<string> sections) => With(Listing.Call.Including(sections));

    /// <summary>Makes <see cref="PagedQuery{T}.GetPageAsync"/> count the whole list too.</summary>
    public UserList WithTotal() => With("total", true);

    /// <summary>Only the ids. For followers and following that is far lighter, at 10,000 in a request.</summary>
    public PagedQuery<string> Ids()
    {
        if (!kind.HasIds)
        {
            var rows = Listing.Call.With("include", null);
            return new(new Listing<string>(Listing.Connection, rows, (user, _) => user.RequiredText("id")));
        }

        var ids = new Listing<string>(Listing.Connection, Below("ids"), (id, _) => id.GetString()!);
        return new(ids with { Rows = "ids", LargestPage = LargestIdPage });
    }

    /// <summary>For the owner and admins: the whole list as a file. Dispose the stream when you have read it.</summary>
    /// <exception cref="NotSupportedException">It is a list of requests.</exception>
    public Task<Stream> ExportAsync(
        ExportFormat format = ExportFormat.Csv,
        CancellationToken cancellationToken = default
    )
    {
        if (!kind.HasExport)
        {
            throw new NotSupportedException("Requests have no file of their own. ExportUserAsync has them.");
        }

        var call = Below("export").With("total", null).With("format", format);
        var mediaType = format is ExportFormat.Ndjson ? "application/x-ndjson" : "text/csv";
        return Listing.Connection.DownloadAsync(call, mediaType, cancellationToken);
    }

    internal static UserList Of(Connection connection, ListKind kind, string user)
    {
        var call = Call.Get(["users", user, .. kind.Path.Split('/')]);
        return new(kind, new(connection, call, (row, sections) => new(row, kind, sections)));
    }

    /// <summary>A route under the list's own, with its filters and order.</summary>
    private Call Below(string route) =>
        Listing.Call.With("include", null) with
        {
            Path = $"{Listing.Call.Path}/{route}",
        };

    private UserList With(string parameter, object? value) => With(Listing.Call.With(parameter, value));

    private UserList With(Call call) => new(kind, Listing with { Call = call });
}
