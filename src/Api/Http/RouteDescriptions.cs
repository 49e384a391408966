using Social.Domain;

namespace Social.Api.Http;

/// <param name="Shape">Null for text.</param>
/// <param name="Item">For text that is a stream of JSON values, the shape of each.</param>
internal sealed record Payload(Type? Shape, string? Example, string[] ContentTypes, Type? Item = null)
{
    /// <summary>The content type for which Swagger UI offers a box of text, and does not ask for a file.</summary>
    public string? TypedAs { get; init; }
}

internal sealed record RequestHeader(string Name, string Description);

/// <summary>What <c>{user}</c> is in a route for which the usual words or <c>me</c> would not do.</summary>
/// <param name="Example">What Swagger UI fills in. It should work in the demo.</param>
internal sealed record PathUser(string Example, string Description = "An id, an `@handle` or `me`.")
{
    public static PathUser Caller { get; } = new("me");

    /// <summary>For a route that needs no token, or an admin's that may name no user.</summary>
    public static PathUser MostFollowed { get; } = new("1");
}

internal sealed record RequestPayload(Payload Body);

internal sealed record ResponsePayload(int Status, Payload? Body);

/// <summary>What a route says about itself. The OpenAPI document is made from it.</summary>
internal static class RouteDescriptions
{
    private const string Json = "application/json";

    public static RouteHandlerBuilder Describe(
        this RouteHandlerBuilder route,
        string operationId,
        string summary,
        string description
    ) => route.WithName(operationId).WithSummary(summary).WithDescription(description);

    public static RouteHandlerBuilder Takes(this RouteHandlerBuilder route, params QueryParameter[] parameters) =>
        route.WithMetadata([.. parameters]).Refuses(Refusal.InvalidParameter);

    public static RouteHandlerBuilder Reads<T>(
        this RouteHandlerBuilder route,
        string example,
        params string[] contentTypes
    ) =>
        route
            .WithMetadata(new RequestPayload(new(typeof(T), example, contentTypes is [] ? [Json] : contentTypes)))
            .Refuses(Refusal.InvalidBody);

    public static RouteHandlerBuilder Answers<T>(
        this RouteHandlerBuilder route,
        string example,
        int status = StatusCodes.Status200OK
    ) => route.WithMetadata(new ResponsePayload(status, new(typeof(T), example, [Json])));

    public static RouteHandlerBuilder Answers(this RouteHandlerBuilder route, Type shape, string example) =>
        route.WithMetadata(new ResponsePayload(StatusCodes.Status200OK, new(shape, example, [Json])));

    public static RouteHandlerBuilder AnswersText(
        this RouteHandlerBuilder route,
        string contentType,
        string example,
        Type? item = null
    ) => route.WithMetadata(new ResponsePayload(StatusCodes.Status200OK, new(null, example, [contentType], item)));

    public static RouteHandlerBuilder AnswersNothing(this RouteHandlerBuilder route) =>
        route.WithMetadata(new ResponsePayload(StatusCodes.Status204NoContent, null));

    /// <summary>
    /// Beside a bad token, an overlong query, the rate limit and an outage, which any route can meet.
    /// </summary>
    public static TBuilder Refuses<TBuilder>(this TBuilder route, params Refusal[] refusals)
        where TBuilder : IEndpointConventionBuilder => route.WithMetadata([.. refusals]);
}
