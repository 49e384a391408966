namespace Social.Client;

/// <summary>The values of <see cref="SocialException.Code"/>.</summary>
public static class ErrorCodes
{
    public const string InvalidParameter = "invalid_parameter";
    public const string InvalidCursor = "invalid_cursor";
    public const string InvalidBody = "invalid_body";
    public const string InvalidFile = "invalid_file";
    public const string SelfFollow = "self_follow";
    public const string Unauthenticated = "unauthenticated";
    public const string Forbidden = "forbidden";
    public const string ListHidden = "list_hidden";
    public const string Suspended = "suspended";
    public const string UserNotFound = "user_not_found";
    public const string RequestNotFound = "request_not_found";
    public const string NotFound = "not_found";
    public const string MethodNotAllowed = "method_not_allowed";
    public const string HandleTaken = "handle_taken";
    public const string Blocked = "blocked";
    public const string FollowLimit = "follow_limit";
    public const string TooLarge = "too_large";
    public const string RateLimited = "rate_limited";
    public const string Internal = "internal";
    public const string Unavailable = "unavailable";

    /// <summary>The client's own: a webhook's request is not the server's, or is too old.</summary>
    public const string InvalidSignature = "invalid_signature";

    /// <summary>The client's own: the answer is not one of Social's, as when a proxy gives it.</summary>
    public const string UnexpectedAnswer = "unexpected_answer";
}
