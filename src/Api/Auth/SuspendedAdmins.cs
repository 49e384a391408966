using Social.Api.Http;
using Social.Domain;
using Social.Domain.Users;
using Social.Infrastructure.Users;

namespace Social.Api.Auth;

/// <summary>
/// Refuses the writes of an admin whose own user is suspended, who could otherwise lift that. Anyone else writes only
/// for themself, and is refused in the transaction.
/// </summary>
internal sealed class SuspendedAdmins(RequestDelegate next, Summaries summaries)
{
    public Task InvokeAsync(HttpContext context)
    {
        if (Caller.Of(context) is not { IsAdmin: true, Id: { } id } || context.Request.IsRead())
        {
            return next(context);
        }

        return CheckAsync(context, id);
    }

    private async Task CheckAsync(HttpContext context, string id)
    {
        if (await summaries.FindAsync([UserRef.ForId(id)], context.RequestAborted) is [{ Account.Suspended: true }])
        {
            throw RefusedException.Suspended();
        }

        await next(context);
    }
}
