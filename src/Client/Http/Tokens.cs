namespace Social.Client;

/// <summary>Gives the token for a request, or null for none.</summary>
internal delegate ValueTask<string?> TokenSource(CancellationToken ct);

internal static class Tokens
{
    public static TokenSource Of(SocialClientOptions options)
    {
        if (options.TokenProvider is { } provider)
        {
            return async ct => await provider(ct).ConfigureAwait(false);
        }

        var signsItsOwn = string.IsNullOrEmpty(options.Token) && !string.IsNullOrEmpty(options.SigningKey);
        return signsItsOwn ? Signed(new TokenSigner(options), userId: null) : Fixed(options.Token);
    }

    public static TokenSource Fixed(string? token) => _ => new(string.IsNullOrEmpty(token) ? null : token);

    /// <param name="userId">Null for an admin.</param>
    public static TokenSource Signed(TokenSigner signer, string? userId) => _ => new(signer.SignForRequest(userId));
}
