namespace Social.Api.Http;

internal static class RequestMethods
{
    public static bool IsRead(this HttpRequest request) => HttpMethods.IsGet(request.Method) || request.IsHead();

    /// <summary>The web server drops the body of its answer, so a route asks only to spare itself the work.</summary>
    public static bool IsHead(this HttpRequest request) => HttpMethods.IsHead(request.Method);
}
