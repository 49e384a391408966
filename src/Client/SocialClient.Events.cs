namespace Social.Client;

public sealed partial class SocialClient
{
    /// <summary>A user's events of the last 30 days, newest first. Nothing is sent until it is read.</summary>
    public PagedQuery<SocialEvent> Events(string user, EventOptions? options = null)
    {
        var call = Narrow(Call.Get("users", user, "events"), options);
        return new(new Listing<SocialEvent>(connection, call, (item, sections) => new(item, sections)));
    }

    /// <summary>A user's events as they happen. Once connected it resumes by itself, and misses none.</summary>
    /// <param name="after">
    /// An event's <see cref="SocialEvent.Position"/>, or one from <see cref="GetStreamPositionAsync"/>. Without it the
    /// stream starts when it is first read.
    /// </param>
    public IAsyncEnumerable<SocialEvent> StreamEventsAsync(
        string user,
        EventOptions? options = null,
        string? after = null,
        CancellationToken cancellationToken = default
    )
    {
        var call = Narrow(Call.Get("users", user, "events", "stream"), options);
        return EventFeed.ReadAsync(connection, call, after, cancellationToken);
    }

    /// <summary>For admins. As <see cref="StreamEventsAsync"/>, for everyone's events.</summary>
    /// <param name="after">
    /// An event's <see cref="SocialEvent.Position"/>, or one from <see cref="GetStreamPositionAsync"/>. Without it the
    /// stream starts when it is first read.
    /// </param>
    public IAsyncEnumerable<SocialEvent> StreamAllEventsAsync(
        EventOptions? options = null,
        string? after = null,
        CancellationToken cancellationToken = default
    ) => EventFeed.ReadAsync(connection, Narrow(Call.Get("events", "stream"), options), after, cancellationToken);

    /// <summary>Where a stream stands now. One that starts after this misses nothing from now on.</summary>
    /// <param name="user">Whose stream. Without one it is everyone's, which is for admins.</param>
    public Task<string> GetStreamPositionAsync(string? user = null, CancellationToken cancellationToken = default)
    {
        var call = user is null ? Call.Get("events", "stream") : Call.Get("users", user, "events", "stream");
        return EventFeed.ReadPositionAsync(connection, call, cancellationToken);
    }

    /// <summary>
    /// Reads a webhook's request, once its signature shows that it is the server's and at most five minutes old. It
    /// needs <see cref="SocialClientOptions.WebhookSecret"/>, and sends nothing.
    /// </summary>
    /// <param name="body">The request's body, exactly as it came.</param>
    /// <param name="header">Gives a header of the request, by its name.</param>
    /// <exception cref="SocialException">With <see cref="ErrorCodes.InvalidSignature"/>, and the cause.</exception>
    public async Task<SocialEvent> ReadWebhookAsync(
        Stream body,
        Func<string, string?> header,
        CancellationToken cancellationToken = default
    )
    {
        var payload = await WebhookSignature
            .VerifyAsync(connection.Options, body, header, cancellationToken)
            .ConfigureAwait(false);
        return new(payload.GetProperty("data"), new SectionLoader(connection));
    }

    /// <summary>For admins. How the delivery to each webhook stands.</summary>
    public Task<IReadOnlyList<WebhookStatus>> GetWebhooksAsync(CancellationToken cancellationToken = default) =>
        connection.ReadAsync(Call.Get("webhooks"), answer => answer.Items(Json.Read<WebhookStatus>), cancellationToken);

    private static Call Narrow(Call call, EventOptions? options) =>
        call.WithList("type", options?.Types).Including(options?.Include);
}
