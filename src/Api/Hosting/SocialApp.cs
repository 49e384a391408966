using Microsoft.AspNetCore.Hosting;
using Social.Api.Auth;
using Social.Api.Events;
using Social.Api.Exports;
using Social.Api.Http;
using Social.Api.Imports;
using Social.Api.Limits;
using Social.Api.Lists;
using Social.Api.OpenApi;
using Social.Api.Relationships;
using Social.Api.Remote;
using Social.Api.Settings;
using Social.Api.Suggestions;
using Social.Api.Users;
using Social.Api.Web;
using Social.Api.Webhooks;
using Social.Infrastructure;
using Social.Infrastructure.Profiles;

namespace Social.Api.Hosting;

/// <summary>The web application: its services, its pipeline in order, and its routes.</summary>
internal static class SocialApp
{
    /// <param name="settings">With the connection string and the signing key resolved.</param>
    /// <param name="customize">Adds services, last.</param>
    public static WebApplication Build(
        IConfiguration configuration,
        SocialSettings settings,
        Action<IServiceCollection>? customize = null
    )
    {
        var connectionString = settings.ConnectionString
            ?? throw new ArgumentException("No connection string.", nameof(settings));

        // Empty, so that nothing depends on the folder that the program was started in.
        var builder = WebApplication.CreateEmptyBuilder(
            new() { ApplicationName = "Social.Api", ContentRootPath = AppContext.BaseDirectory }
        );
        builder.WebHost.UseKestrel(kestrel =>
        {
            kestrel.Configure(configuration.GetSection("Kestrel"));
            kestrel.AddServerHeader = false;
            kestrel.Limits.MaxRequestBodySize = JsonBody.MaxBytes;
            kestrel.Limits.MaxRequestLineSize = RequestLimits.MostLineBytes;

            // In HTTP/2 the path and the query are a header.
            kestrel.Limits.MaxRequestHeadersTotalSize = RequestLimits.MostLineBytes;
            kestrel.Limits.Http2.MaxRequestHeaderFieldSize = RequestLimits.MostLineBytes;
        });
        builder.Logging.AddSocialLogging(configuration);
        builder.AddTelemetry(configuration);
        builder
            .Services.AddSingleton(settings)
            .AddSocialStore(settings.ForStore(connectionString))
            .AddTokenAuthentication()
            .AddSingleton<Admission>()
            .AddSingleton<EventSender>()
            .AddSingleton<WebhookPolicy>()
            .AddHostedService<WebhookSender>()
            .AddSingleton<WarmUp>()
            .AddRateLimits(settings.RateLimit)
            .AddRouting()
            .AddFrontEnds(settings.Cors)
            .AddHealth()
            .AddWebPage()
            .AddOpenApiDocument();
        customize?.Invoke(builder.Services);

        var app = builder.Build();

        // Now rather than at the first request, so that a clash of names stops the start.
        app.Services.GetRequiredService<SectionRegistry>();
        UsePipeline(app, settings);
        MapRoutes(app);
        return app;
    }

    private static void UsePipeline(WebApplication app, SocialSettings settings)
    {
        app.Use(app.Services.GetRequiredService<WarmUp>().Attach);
        app.UseTrustedProxies(settings.TrustedProxies);
        if (settings.Diagnostics)
        {
            app.UseServerTiming();
        }

        app.UseFrontEnds(settings.Cors);
        if (settings.Compression)
        {
            // Outside the handler of errors, which must cut a failed export off before the compressor ends it properly.
            app.UseCompression();
        }

        app.UseMiddleware<ErrorHandler>();
        app.UseOpenApiDocument();
        app.UseWebPage();
        app.UseRouting();
        app.UseMiddleware<RequestLimits>();
        app.UseTokenAuthentication(settings.Auth);
        if (settings.RateLimit.Enabled)
        {
            app.UseRateLimiter();
        }

        app.Use(TokenAuthentication.RefuseBadTokenAsync);
        app.UseMiddleware<SuspendedAdmins>();
    }

    private static void MapRoutes(WebApplication app)
    {
        app.MapHealth();
        app.MapGroup("").WithHead().MapPageSettings();
        var api = app.MapGroup(ApiPaths.Root).WithHead();
        api.MapUsers();
        api.MapSuspensions();
        api.MapSections();
        api.MapLists();
        api.MapExports();
        api.MapUserExport();
        api.MapRelationships();
        api.MapSuggestions();
        api.MapImports();
        api.MapEvents();
        api.MapWebhooks();
    }
}
