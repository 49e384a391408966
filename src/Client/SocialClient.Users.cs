namespace Social.Client;

public sealed partial class SocialClient
{
    /// <summary>A user's summary. Their profile loads when it is awaited.</summary>
    /// <param name="include">Sections to load with it, such as <c>counts</c>.</param>
    public Task<SocialUser> GetUserAsync(
        string user,
        IEnumerable<string>? include = null,
        CancellationToken cancellationToken = default
    ) => ReadUserAsync(Call.Get("users", user).Including(include), cancellationToken);

    /// <summary>Any number of users, in the order asked, up to 100 in a request.</summary>
    /// <param name="include">Sections to load with them, such as <c>counts</c>.</param>
    public Task<Found<SocialUser>> GetUsersAsync(
        IEnumerable<string> users,
        IEnumerable<string>? include = null,
        CancellationToken cancellationToken = default
    )
    {
        var sections = new SectionLoader(connection);
        return Lookup.UsersAsync(connection, users, include, user => new SocialUser(user, sections), cancellationToken);
    }

    /// <summary>The users whose handle or name has each word of this text. Nothing is sent until it is read.</summary>
    /// <param name="include">Sections to load with each page, such as <c>counts</c>.</param>
    public UserSearch SearchUsers(string text, IEnumerable<string>? include = null)
    {
        var call = Call.Get("users").With("q", text).Including(include);
        return new(new Listing<SocialUser>(connection, call, (user, sections) => new(user, sections)));
    }

    /// <summary>Creates or replaces a user.</summary>
    /// <param name="id">Your own id for the user, and not a handle.</param>
    public Task<SocialUser> PutUserAsync(string id, UserData data, CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(data);
        return ReadUserAsync(Call.Put("users", id).WithJson(data), cancellationToken);
    }

    /// <summary>Changes the fields that <paramref name="patch"/> sets, and no others.</summary>
    public Task<SocialUser> PatchUserAsync(string user, UserPatch patch, CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(patch);
        var call = Call.Patch("users", user).WithJson(patch.ToJson(), "application/merge-patch+json");
        return ReadUserAsync(call, cancellationToken);
    }

    /// <summary>Removes a user's data and edges.</summary>
    /// <param name="inBackground">Returns once it has taken hold by name, while the edges follow.</param>
    public Task DeleteUserAsync(
        string user,
        bool inBackground = false,
        CancellationToken cancellationToken = default
    ) => SweepAsync(Call.Delete("users", user), inBackground, cancellationToken);

    /// <summary>For admins. Hides a user from everyone, and stops their writes.</summary>
    /// <param name="inBackground">Returns once it has taken hold by name, while the edges follow.</param>
    public Task SuspendAsync(string user, bool inBackground = false, CancellationToken cancellationToken = default) =>
        SweepAsync(Call.Put("users", user, "suspension"), inBackground, cancellationToken);

    /// <summary>For admins. Brings a suspended user back, with their edges.</summary>
    /// <param name="inBackground">Returns once it has taken hold by name, while the edges follow.</param>
    public Task LiftSuspensionAsync(
        string user,
        bool inBackground = false,
        CancellationToken cancellationToken = default
    ) => SweepAsync(Call.Delete("users", user, "suspension"), inBackground, cancellationToken);

    /// <summary>For admins. Tells the server that a user's remote section has changed.</summary>
    public Task ForgetSectionAsync(string user, string section, CancellationToken cancellationToken = default) =>
        connection.SendAsync(Call.Delete("users", user, "sections", section), cancellationToken);

    private Task<SocialUser> ReadUserAsync(Call call, CancellationToken ct) =>
        connection.ReadAsync(call, user => new SocialUser(user, new SectionLoader(connection)), ct);

    private Task SweepAsync(Call call, bool inBackground, CancellationToken ct) =>
        connection.SendAsync(inBackground ? call with { Header = Call.RespondAsync } : call with { IsLong = true }, ct);
}
