using System.Text.Json.Nodes;
using Microsoft.OpenApi;
using Social.Domain;
using Social.Infrastructure;
using Swashbuckle.AspNetCore.SwaggerGen;
using Swashbuckle.AspNetCore.SwaggerUI;

namespace Social.Api.OpenApi;

internal static class OpenApiDocumentSetup
{
    private const string Introduction = """
        A follower graph and profiles that do no work before someone asks.

        - **Start** with *List a user's followers*. It returns light summaries;
          pass its `nextCursor` as `cursor` for the next page.
        - **Add** `include=about,counts` to any route that returns users, and only those sections load.
        - **Sign in** with *Authorize* to write and to get `viewer` flags.
          `social demo` prints a token, and so does `social token USER`.
        - **Try** any call as it is filled in: the examples fit the demo. Those for admins need an admin's token.

        Every write is idempotent. Errors are RFC 9457 problem details with a stable `code`.
        `HEAD` works wherever `GET` does, except on event streams.
        """;

    public static IServiceCollection AddOpenApiDocument(this IServiceCollection services) =>
        services
            .AddEndpointsApiExplorer()
            .AddSingleton<ISerializerDataContractResolver, ShapeResolver>()
            .AddSwaggerGen(DescribeApi);

    public static void UseOpenApiDocument(this IApplicationBuilder app) =>
        app.UseWhen(context => context.Request.Path.StartsWithSegments("/swagger"), ServeDocumentAndUI);

    private static void DescribeApi(SwaggerGenOptions swagger)
    {
        var info = new OpenApiInfo
        {
            Title = "Social",
            Version = "v1",
            Description = Introduction.ReplaceLineEndings("\n"),
        };
        var bearer = new OpenApiSecurityScheme
        {
            Type = SecuritySchemeType.Http,
            Scheme = "bearer",
            BearerFormat = "JWT",
            Description =
                "A JWT whose `sub` is the user's id. With the scope `social:admin` it reads and writes for anyone. "
                + "For an OpenID Connect provider's tokens, the server's settings may name other claims.",
        };
        swagger.SwaggerDoc("v1", info);
        swagger.DocInclusionPredicate((_, route) => route.HttpMethod != HttpMethods.Head);
        swagger.AddSecurityDefinition("bearer", bearer);
        swagger.AddSecurityRequirement(document => new() { [new("bearer", document)] = [] });
        swagger.MapType<JsonObject>(() => new OpenApiSchema { Type = JsonSchemaType.Object });
        swagger.CustomSchemaIds(SchemaDescriber.NameOf);
        swagger.IncludeXmlComments(typeof(OpenApiDocumentSetup).Assembly);
        swagger.IncludeXmlComments(typeof(PublicJson).Assembly);
        swagger.IncludeXmlComments(typeof(Refusal).Assembly);
        swagger.DocumentFilter<DocumentDescriber>();
        swagger.OperationFilter<OperationDescriber>();
        swagger.SchemaFilter<SchemaDescriber>();
        swagger.DocumentFilter<WebhookDescriber>();
    }

    private static void ServeDocumentAndUI(IApplicationBuilder app)
    {
        app.Use(SetCachingAsync);
        app.UseSwagger(options => options.OpenApiVersion = OpenApiSpecVersion.OpenApi3_1);
        app.UseSwaggerUI(ConfigureUI);
    }

    // A page on another origin may read the document, so no cache may hand it one without the CORS headers.
    private static Task SetCachingAsync(HttpContext context, RequestDelegate next)
    {
        context.Response.Headers.CacheControl = "no-cache";
        context.Response.Headers.Vary = "Origin, Accept-Encoding";
        return next(context);
    }

    private static void ConfigureUI(SwaggerUIOptions ui)
    {
        ui.DocumentTitle = "Social API";
        ui.SwaggerEndpoint("v1/swagger.json", "Social");
        ui.EnableTryItOutByDefault();
        ui.DisplayRequestDuration();
        ui.EnableDeepLinking();
        ui.EnablePersistAuthorization();
    }
}
