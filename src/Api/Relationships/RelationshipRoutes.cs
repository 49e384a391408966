using Social.Api.Auth;
using Social.Api.OpenApi;
using Social.Domain;
using Social.Domain.Relationships;
using Social.Infrastructure;
using Social.Infrastructure.Follows;

namespace Social.Api.Relationships;

internal enum FollowState
{
    Following,
    Requested,
}

/// <summary>Where a follow stands: <c>requested</c> while a private account has yet to accept it.</summary>
internal sealed record FollowResponse(FollowState State);

internal static class RelationshipRoutes
{
    public static void MapRelationships(this IEndpointRouteBuilder api)
    {
        var user = api.MapGroup("/users/{user}").WithTags("Relationships").Refuses(Refusal.Forbidden, Refusal.UserNotFound);
        user.MapAction(HttpMethods.Put, "following", "target", PairAction.Follow)
            .Describe("follow", "Follow a user", "Following a private account sends a request. Following again changes nothing.")
            .Answers<FollowResponse>("""{"state": "following"}""").Refuses(Refusal.SelfFollow, Refusal.Blocked);
        user.MapAction(HttpMethods.Delete, "following", "target", PairAction.Unfollow)
            .Describe("unfollow", "Unfollow a user", "Also withdraws a request.").AnswersNothing();
    }

    private static RouteHandlerBuilder MapAction(this IEndpointRouteBuilder routes, string method, string list, string other, PairAction action) =>
        routes.MapMethods($"/{list}/{{{other}}}", [method], new ActionHandler(action, other).ApplyAsync);

    /// <param name="parameter">The route parameter that names the other user.</param>
    private sealed class ActionHandler(PairAction action, string parameter)
    {
        public async Task<IResult> ApplyAsync(string user, HttpRequest request, Caller caller, Admission admission, PairWriter pairs, CancellationToken ct)
        {
            var other = (string)request.RouteValues[parameter]!;
            var outcomes = await pairs.ApplyAsync(await admission.ActorAsync(caller, user, ct), action, [caller.Name(other)], ct);
            return outcomes[0] switch
            {
                { Refusal: { } refusal } => throw Explain(refusal, other),
                _ when action != PairAction.Follow => TypedResults.NoContent(),
                var (after, _) => TypedResults.Json(new FollowResponse(after.Has(Pair.Following) ? FollowState.Following : FollowState.Requested), PublicJson.Options),
            };
        }

        private RefusedException Explain(Refusal refusal, string other) => refusal switch
        {
            Refusal.UserNotFound => RefusedException.UserNotFound(other),
            Refusal.Blocked => new(refusal, $"Unblock {RefusedException.Quote(other)} before following them."),
            Refusal.RequestNotFound => new(refusal, $"There is no request from {RefusedException.Quote(other)}."),
            _ => new(refusal, $"Users cannot {Option.Name(action)} themselves."),
        };
    }
}
