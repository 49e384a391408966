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

/// <summary>Marks a route that takes a thousand ids in its query.</summary>
internal sealed class LongQuery
{
    /// <summary>Enough for ids of the greatest length, all escaped.</summary>
    public const int MostBytes = 384 * 1024;

    public static LongQuery Mark { get; } = new();
}

/// <summary>
/// Refuses at once what the node should not begin: an overlong query, or a request beyond those that it can hold.
/// </summary>
internal sealed class RequestLimits(RequestDelegate next, SocialSettings settings)
{
    /// <summary>Enough for 100 ids of the greatest length, all escaped.</summary>
    public const int MostQueryBytes = 48 * 1024;

    /// <summary>The web server's own limit. Its refusal has no body, so it is well above the others.</summary>
    public const int MostLineBytes = 512 * 1024;

    private static readonly Problem Overloaded = Problem.Of(
        Refusal.Unavailable,
        "This node has too many requests in progress. Nothing was done; try again."
    );

    private int inProgress;

    public Task InvokeAsync(HttpContext context)
    {
        var route = context.GetEndpoint()?.Metadata;
        var most = route?.GetMetadata<LongQuery>() is null ? MostQueryBytes : LongQuery.MostBytes;
        if (context.Request.QueryString.Value?.Length > most)
        {
            var detail = $"The query string is longer than the limit of {most / 1024} KiB.";
            return Problem.Of(Refusal.TooLarge, detail).ExecuteAsync(context);
        }

        var isLongLived = route?.GetMetadata<LongLived>() is not null;
        return context.IsForApi() && !isLongLived ? CountAsync(context) : next(context);
    }

    private async Task CountAsync(HttpContext context)
    {
        // Writes may all be waiting for a lock, so they leave the last quarter to reads.
        var most = settings.Limits.Requests;
        var mostOfKind = context.Request.IsRead() ? most : most - (most / 4);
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
