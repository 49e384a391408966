namespace Social.Api.Http;

internal static class ApiPaths
{
    public const string Root = "/api/v1";

    /// <summary>As opposed to the page, Swagger UI and the health routes.</summary>
    public static bool IsForApi(this HttpContext context) => context.Request.Path.StartsWithSegments(Root);

    /// <summary>
    /// How an answer to this request names another path of this server. A proxy may serve it under a prefix and not say
    /// so. Unless one has, the reference therefore climbs from the request's own path, which is right under any prefix.
    /// </summary>
    /// <param name="path">Escaped, and starting with a slash.</param>
    public static string ReferenceTo(this HttpRequest request, string path)
    {
        if (request.PathBase.HasValue)
        {
            return request.PathBase.ToUriComponent() + path;
        }

        var folders = request.Path.Value.AsSpan().Count('/') - 1;
        return string.Concat(Enumerable.Repeat("../", folders)) + path[1..];
    }
}
