namespace Social.Client;

/// <summary>
/// Calls a Social server as one caller. It is safe to share between threads, and holds nothing to dispose. Wherever it
/// takes a user, that is an id, an <c>@handle</c> or <c>me</c>. A refusal is a <see cref="SocialException"/>.
/// </summary>
public sealed partial class SocialClient
{
    private static readonly HttpClient SharedHttp = new(Connection.CreateHandler())
    {
        Timeout = Timeout.InfiniteTimeSpan,
    };

    private readonly Connection connection;

    /// <exception cref="ArgumentException">An option is wrong.</exception>
    public SocialClient(SocialClientOptions options)
        : this(options, SharedHttp) { }

    /// <param name="httpClient">It stays yours. Its own time-out applies too, and its base address does not.</param>
    /// <exception cref="ArgumentException">An option is wrong.</exception>
    public SocialClient(SocialClientOptions options, HttpClient httpClient)
    {
        ArgumentNullException.ThrowIfNull(options);
        ArgumentNullException.ThrowIfNull(httpClient);
        if (options.FindFault() is { } fault)
        {
            throw new ArgumentException(fault, nameof(options));
        }

        var own = options.Copy();
        connection = new(httpClient, own, Tokens.Of(own));
    }

    private SocialClient(Connection connection) => this.connection = connection;

    /// <summary>A client that sees and may do only what this user does. It needs the signing key.</summary>
    /// <param name="userId">An id, and not a handle.</param>
    public SocialClient As(string userId)
    {
        ArgumentException.ThrowIfNullOrEmpty(userId);
        return new(connection.With(Tokens.Signed(new TokenSigner(connection.Options), userId)));
    }

    /// <summary>A client that sends this token, or with null none at all.</summary>
    public SocialClient WithToken(string? token) => new(connection.With(Tokens.Fixed(token)));

    /// <summary>Signs a token for a user, such as for their browser. It needs the signing key.</summary>
    /// <param name="userId">An id, and not a handle.</param>
    public string CreateToken(string userId, TimeSpan lifetime)
    {
        ArgumentException.ThrowIfNullOrEmpty(userId);
        return new TokenSigner(connection.Options).Sign(userId, lifetime);
    }

    /// <summary>Signs a token that reads and writes for anyone. It needs the signing key.</summary>
    public string CreateAdminToken(TimeSpan lifetime) =>
        new TokenSigner(connection.Options).Sign(userId: null, lifetime);
}
