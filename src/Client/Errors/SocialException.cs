using System.Net;

namespace Social.Client;

/// <summary>The server refused or failed a request. The message names the cause, for people.</summary>
public sealed class SocialException(HttpStatusCode statusCode, string code, string message) : Exception(message)
{
    public HttpStatusCode StatusCode { get; } = statusCode;

    /// <summary>Stable, for programs: one of <see cref="ErrorCodes"/>, or one that a later server adds.</summary>
    public string Code { get; } = code;

    /// <summary>How long the server asked the caller to wait, if it did.</summary>
    public TimeSpan? RetryAfter { get; init; }
}
