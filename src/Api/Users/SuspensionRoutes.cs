using Social.Api.Auth;
using Social.Api.Http;
using Social.Domain;
using Social.Infrastructure.Changes;
using Social.Infrastructure.Follows;

namespace Social.Api.Users;

internal static class SuspensionRoutes
{
    public static void MapSuspensions(this IEndpointRouteBuilder api)
    {
        var user = api.MapGroup("/users/{user}")
            .WithTags("Users")
            .WithMetadata(new PathUser("5"))
            .Refuses(Refusal.Forbidden, Refusal.UserNotFound);
        user.MapPut("/suspension", new SuspensionHandler(suspended: true).SetAsync)
            .Describe(
                "suspendUser",
                "Suspend a user",
                "For admins. To everyone else the user is as if deleted, but their id and handle stay taken. "
                    + "Their own token can still read, and gets `suspended` on every write."
            )
            .AnswersNothingOrAccepts();
        user.MapDelete("/suspension", new SuspensionHandler(suspended: false).SetAsync)
            .Describe(
                "liftSuspension",
                "Lift a suspension",
                "For admins. Every edge comes back with its date, once neither of its users is suspended."
            )
            .AnswersNothingOrAccepts();
    }

    private sealed class SuspensionHandler(bool suspended)
    {
        public async Task<IResult> SetAsync(
            string user,
            HttpRequest request,
            Caller caller,
            Suspensions suspensions,
            Upkeep upkeep,
            CancellationToken ct
        )
        {
            caller.RequireAdmin();
            var name = caller.Name(user) ?? throw RefusedException.UserNotFound(user);
            if (request.PrefersNotToWait())
            {
                await suspensions.BeginAsync(name, suspended, ct);
                return LongWork.Accept(request, upkeep);
            }

            await suspensions.SetAsync(name, suspended, ct);
            return TypedResults.NoContent();
        }
    }
}
