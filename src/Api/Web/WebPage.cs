using Social.Api.Auth;
using Social.Api.Demo;
using Social.Api.Http;
using Social.Api.Settings;
using Social.Infrastructure;

namespace Social.Api.Web;

/// <summary>
/// Serves the page and the custom elements. They are resources of this assembly, so they work from any folder.
/// </summary>
internal static class WebPage
{
    // Pictures are the one thing that comes from other hosts: users' avatars and banners.
    private const string Policy =
        "default-src 'none'; script-src 'self'; style-src 'self'; connect-src 'self'; img-src 'self' https: http:; "
        + "base-uri 'none'; form-action 'none'; frame-ancestors 'none'; require-trusted-types-for 'script'";

    // Also on an answer to no Origin, which a cache would otherwise hand to a page that needs the CORS headers.
    private const string Varies = "Origin, Accept-Encoding";

    private const int MostHops = 4;

    /// <summary>The files are made at the first request for one, which a node may never get.</summary>
    public static IServiceCollection AddWebPage(this IServiceCollection services) =>
        services.AddSingleton(_ => PageFiles.Embedded);

    public static void UseWebPage(this IApplicationBuilder app) => app.Use(ServeFileAsync);

    public static void MapPageSettings(this IEndpointRouteBuilder routes)
    {
        routes.MapGet("/page/settings.json", GetSettings).ExcludeFromDescription();
        routes.MapGet("/page/caller", GetCaller).ExcludeFromDescription();
    }

    private static Task ServeFileAsync(HttpContext context, RequestDelegate next)
    {
        var address = context.Request.Path.Value ?? "";
        if (context.IsForApi() || !context.Request.IsRead() || !PageFiles.MayHave(address))
        {
            return next(context);
        }

        var headers = context.Response.Headers;
        headers.Vary = Varies;

        var files = context.RequestServices.GetRequiredService<PageFiles>();
        if (files.Find(address) is not { } file)
        {
            return PassOnAsync(context, next);
        }

        headers.CacheControl = PageFiles.IsVersioned(address) ? "max-age=31536000, immutable" : "no-cache";
        if (address is "/" or "/index.html")
        {
            headers.ContentSecurityPolicy = Policy;
            headers["Referrer-Policy"] = "no-referrer";
        }

        return file.SendAsync(context);
    }

    // During an upgrade another node behind the same balancer has that version, so the browser is made to ask again.
    private static Task PassOnAsync(HttpContext context, RequestDelegate next)
    {
        var hops = byte.TryParse(context.Request.Query["hop"], out var made) ? made : 0;
        if (hops >= MostHops)
        {
            return next(context);
        }

        context.Response.Headers.CacheControl = "no-store";
        context.Response.Redirect($"?hop={hops + 1}");
        return Task.CompletedTask;
    }

    // The page cannot read a provider's token itself, since settings say which claims count.
    private static IResult GetCaller(Caller caller, HttpResponse response)
    {
        response.Headers.CacheControl = "no-store";
        return Results.Json(new { caller.Id, caller.IsAdmin }, PublicJson.Options);
    }

    private static IResult GetSettings(SocialSettings settings, IServiceProvider services, HttpResponse response)
    {
        response.Headers.CacheControl = "no-cache";
        response.Headers.Vary = Varies;
        var forPage = new
        {
            settings.Diagnostics,
            Demo = services.GetService<DemoGraph>(),
            RemoteSections = settings.RemoteSections.Select(section => section.Name),
        };
        return Results.Json(forPage, PublicJson.Options);
    }
}
