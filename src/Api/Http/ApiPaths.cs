namespace Social.Api.Http;

internal static class ApiPaths
{
    public const string Root = "/api/v1";

    /// <summary>As opposed to the page, Swagger UI and the health routes.</summary>
    public static bool IsForApi(this HttpContext context) => context.Request.Path.StartsWithSegments(Root);
}
