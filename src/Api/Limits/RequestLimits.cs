using Social.Api.Http;
using Social.Api.Settings;
using Social.Domain;

namespace Social.Api.Limits;

/// <summary>
/// Marks a route that stays open for long and has a limit of its own, so that it does not count as a request in
/// progress.
/// </summary>
internal sealed class LongLived
{
    public static LongLived Mark { get; } = new();
}

/// <summary>
/// Refuses at once what the node should not begin: an overlong query, or a request beyond those that it can hold.
/// </summary>
internal sealed class RequestLimits(RequestDelegate next, SocialSettings settings)
{
    /// <summary>Enough for 100 ids of the greatest length, all escaped.</summary>
    public const int MostQueryBytes = 48 * 1024;

    private static readonly Problem QueryTooLong = Problem.Of(
        Refusal.TooLarge,
        $"The query string is longer than the limit of {MostQueryBytes / 1024} KiB."
    );
    private static readonly Problem Overloaded = Problem.Of(
        Refusal.Unavailable,
        "This node has too many requests in progress. Nothing was done; try again."
    );

    private int inProgress;

    public Task InvokeAsync(HttpContext context)
    {
        if (context.Request.QueryString.Value?.Length > MostQueryBytes)
        {
            return QueryTooLong.ExecuteAsync(context);
        }

        var isLongLived = context.GetEndpoint()?.Metadata.GetMetadata<LongLived>() is not null;
        return context.IsForApi() && !isLongLived ? CountAsync(context) : next(context);
    }

    private async Task CountAsync(HttpContext context)
    {
        // Writes may all be waiting for a lock, so they leave the last quarter to reads.
        var most = settings.Limits.Requests;
        var isRead = HttpMethods.IsGet(context.Request.Method) || HttpMethods.IsHead(context.Request.Method);
        var mostOfKind = isRead ? most : most - (most / 4);
        try
        {
            if (Interlocked.Increment(ref inProgress) > mostOfKind)
            {
                await Overloaded.ExecuteAsync(context);
                return;
            }

            await next(context);
        }
        finally
        {
            Interlocked.Decrement(ref inProgress);
        }
    }
}
