using System.IO.Compression;
using Microsoft.AspNetCore.ResponseCompression;
using Microsoft.Extensions.Options;
using Microsoft.Net.Http.Headers;

namespace Social.Api.Http;

/// <summary>Brotli or gzip, for callers that ask. The others take a path that has none of it.</summary>
internal static class Compression
{
    // Below this, the framing takes back what compressing saves.
    private const int FewestBytes = 256;

    // Not event streams: a compressor for each would hold memory for as long as it is open.
    private static readonly string[] Types =
    [
        .. ResponseCompressionDefaults.MimeTypes,
        Problem.ContentType,
        "application/x-ndjson",
        "image/svg+xml",
        "text/csv",
    ];

    public static void UseCompression(this IApplicationBuilder app)
    {
        app.UseWhen(context => !context.IsForApi(), files => files.Use(CompareTagsWeaklyAsync));

        // An answer of the API is made for one caller, so speed counts. For Swagger UI's files size does.
        app.UseWhen(context => IsAsked(context) && context.IsForApi(), api => Compress(api, CompressionLevel.Fastest));
        app.UseWhen(
            context => IsAsked(context) && !context.IsForApi(),
            files => Compress(files, CompressionLevel.Optimal)
        );
    }

    private static bool IsAsked(HttpContext context) => context.Request.Headers.AcceptEncoding.Count > 0;

    // The servers of files know their tags only in the strong form.
    private static Task CompareTagsWeaklyAsync(HttpContext context, RequestDelegate next)
    {
        var headers = context.Request.Headers;
        if (EntityTagHeaderValue.TryParseList(headers.IfNoneMatch, out var known))
        {
            headers.IfNoneMatch = string.Join(", ", known.Select(one => one.Tag));
        }

        return next(context);
    }

    private static void Compress(IApplicationBuilder app, CompressionLevel level)
    {
        var options = new ResponseCompressionOptions
        {
            MimeTypes = Types,

            // The size of an answer can betray it to a site that makes the browser ask with the user's credentials.
            // No site can, since a token travels in a header that browsers never add by themselves.
            EnableForHttps = true,
            Providers =
            {
                new BrotliCompressionProvider(new BrotliCompressionProviderOptions { Level = level }),
                new GzipCompressionProvider(new GzipCompressionProviderOptions { Level = level }),
            },
        };
        var provider = new Provider(app.ApplicationServices, Options.Create(options));
        app.Use(provider.WeakenTagAsync);
        app.Use(next => new ResponseCompressionMiddleware(next, provider).Invoke);
    }

    private sealed class Provider(IServiceProvider services, IOptions<ResponseCompressionOptions> options)
        : ResponseCompressionProvider(services, options)
    {
        public override bool ShouldCompressResponse(HttpContext context) =>
            context.Response.ContentLength is null or >= FewestBytes && base.ShouldCompressResponse(context);

        public Task WeakenTagAsync(HttpContext context, RequestDelegate next)
        {
            if (GetCompressionProvider(context) is not null)
            {
                context.Response.OnStarting(WeakenTag, context.Response);
            }

            return next(context);
        }

        // A strong tag promises the same bytes. It goes by the request, so that a 304 has the tag that its 200 had.
        private static Task WeakenTag(object response)
        {
            var headers = ((HttpResponse)response).Headers;
            if (EntityTagHeaderValue.TryParse(headers.ETag.ToString(), out var tag) && !tag.IsWeak)
            {
                headers.ETag = $"W/{tag}";
            }

            return Task.CompletedTask;
        }
    }
}
