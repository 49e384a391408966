using Microsoft.AspNetCore.Http.Features;
using Social.Api.Http;
using Social.Domain;

namespace Social.Api.Imports;

/// <summary>A request whose body is a file. Its form is found from the contents, whatever type it declares.</summary>
internal static class FileBody
{
    private const string Csv = "text/csv";

    public static RouteHandlerBuilder ReadsFile(this RouteHandlerBuilder route, string example) =>
        route
            .WithMetadata(new RequestPayload(new(null, example, [Csv, "application/octet-stream"]) { TypedAs = Csv }))
            .Refuses(Refusal.InvalidFile, Refusal.TooLarge);

    /// <summary>Raises the server's limit for this request, so call it only once the caller is admitted.</summary>
    public static Stream OpenFile(this HttpRequest request, long maxBytes)
    {
        if (request.ContentType?.StartsWith("multipart/", StringComparison.OrdinalIgnoreCase) == true)
        {
            throw new RefusedException(
                Refusal.InvalidFile,
                "Send the file itself as the body, not in a form: with curl, --data-binary @FILE."
            );
        }

        request.HttpContext.Features.GetRequiredFeature<IHttpMaxRequestBodySizeFeature>().MaxRequestBodySize = maxBytes;
        return request.Body;
    }
}
