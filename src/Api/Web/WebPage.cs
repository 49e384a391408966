using Microsoft.AspNetCore.StaticFiles;
using Microsoft.Extensions.FileProviders;
using Social.Api.Auth;
using Social.Api.Demo;
using Social.Api.Http;
using Social.Api.Settings;
using Social.Infrastructure;

namespace Social.Api.Web;

/// <summary>
/// Serves the page and the custom element. They are resources of this assembly, so they work from any folder.
/// </summary>
internal static class WebPage
{
    // Pictures are the one thing that comes from other hosts: users' avatars and banners.
    private const string Policy =
        "default-src 'none'; script-src 'self'; style-src 'self'; connect-src 'self'; img-src 'self' https: http:; "
        + "base-uri 'none'; form-action 'none'; frame-ancestors 'none'; require-trusted-types-for 'script'";

    // Also on an answer to no Origin, which a cache would otherwise hand to a page that needs the CORS headers.
    private const string Varies = "Origin, Accept-Encoding";

    public static void UseWebPage(this IApplicationBuilder app)
    {
        var files = new FileServerOptions
        {
            FileProvider = new ManifestEmbeddedFileProvider(typeof(WebPage).Assembly, "wwwroot"),
        };
        files.StaticFileOptions.OnPrepareResponse = SetHeaders;
        app.UseWhen(context => !context.IsForApi(), page => page.UseFileServer(files));
    }

    public static void MapPageSettings(this IEndpointRouteBuilder routes)
    {
        routes.MapGet("/page/settings.json", GetSettings).ExcludeFromDescription();
        routes.MapGet("/page/caller", GetCaller).ExcludeFromDescription();
    }

    private static void SetHeaders(StaticFileResponseContext file)
    {
        var headers = file.Context.Response.Headers;
        headers.ContentSecurityPolicy = Policy;
        headers["Referrer-Policy"] = "no-referrer";
        headers.Vary = Varies;

        // Always checked again, so that after an upgrade no old module meets a new one.
        headers.CacheControl = "no-cache";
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
