using System.Text;

namespace Social.Client;

/// <summary>Where the server is, and who calls it. With no key and no token, the caller is anonymous.</summary>
public sealed class SocialClientOptions
{
    private const int ShortestKey = 32;

    /// <summary>The server's address, with a proxy's path prefix if any, and without <c>/api/v1</c>.</summary>
    public Uri? Url { get; set; }

    /// <summary>
    /// The server's <c>Social:Auth:SigningKey</c>. With it the client signs tokens, and unless it is given one it calls
    /// as an admin.
    /// </summary>
    public string? SigningKey { get; set; }

    /// <summary>The server's <c>Social:Auth:Audience</c>, if it has one, for the tokens that are signed here.</summary>
    public string? Audience { get; set; }

    /// <summary>A token to send with every request.</summary>
    public string? Token { get; set; }

    /// <summary>Asked for a token before every request, in place of <see cref="Token"/>.</summary>
    public Func<CancellationToken, ValueTask<string>>? TokenProvider { get; set; }

    /// <summary>
    /// The webhook's <c>Secret</c>, for <see cref="SocialClient.ReadWebhookAsync"/>. Of several, with commas, any may
    /// have signed.
    /// </summary>
    public string? WebhookSecret { get; set; }

    /// <summary>How often a request is sent again after a 429, 502, 503, 504, lost connection or time-out.</summary>
    public int MaxRetries { get; set; } = 3;

    /// <summary>The longest wait before a retry. An answer whose <c>Retry-After</c> is longer throws at once.</summary>
    public TimeSpan MaxRetryDelay { get; set; } = TimeSpan.FromSeconds(30);

    /// <summary>For each try of a request. Imports, deletions and suspensions have none.</summary>
    public TimeSpan Timeout { get; set; } = TimeSpan.FromSeconds(30);

    /// <summary>The clock for waits, and for the times in tokens and webhooks.</summary>
    public TimeProvider TimeProvider { get; set; } = TimeProvider.System;

    internal SocialClientOptions Copy() => (SocialClientOptions)MemberwiseClone();

    /// <summary>A sentence about the first option that is wrong, if any. It quotes no value.</summary>
    internal string? FindFault()
    {
        if (Url is not { IsAbsoluteUri: true, Scheme: "http" or "https", Query: "", Fragment: "" })
        {
            return "Url must be the server's address, such as http://localhost:5080.";
        }

        if (!string.IsNullOrEmpty(SigningKey) && Encoding.UTF8.GetByteCount(SigningKey) < ShortestKey)
        {
            return $"SigningKey must be at least {ShortestKey} bytes.";
        }

        if (!string.IsNullOrEmpty(WebhookSecret) && WebhookSignature.KeysOf(WebhookSecret) is null)
        {
            return "WebhookSecret must be whsec_ followed by base64, or several such with commas.";
        }

        if (MaxRetries < 0 || MaxRetryDelay < TimeSpan.Zero)
        {
            return "MaxRetries and MaxRetryDelay must not be negative.";
        }

        if (Timeout <= TimeSpan.Zero && Timeout != System.Threading.Timeout.InfiniteTimeSpan)
        {
            return "Timeout must be positive, or infinite.";
        }

        return null;
    }
}
