using Social.Api.Auth;
using Social.Api.Http;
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
    private static readonly QueryParameter<DateTime?> Until = QueryParameter.Time(
        "until",
        "When the mute ends, such as `2099-03-01T12:00:00Z`. Without it the mute does not end."
    );

    public static void MapRelationships(this IEndpointRouteBuilder api)
    {
        var user = api.MapGroup("/users/{user}")
            .WithTags("Relationships")
            .Refuses(Refusal.Forbidden, Refusal.Suspended, Refusal.UserNotFound);
        user.MapChecks();
        user.MapAction(HttpMethods.Put, "following", "target", PairAction.Follow)
            .Describe(
                "follow",
                "Follow a user",
                "Following a private account sends a request. Following again changes nothing."
            )
            .Answers<FollowResponse>("""{"state": "following"}""")
            .Refuses(Refusal.SelfFollow, Refusal.Blocked, Refusal.FollowLimit);
        user.MapAction(HttpMethods.Delete, "following", "target", PairAction.Unfollow)
            .Describe("unfollow", "Unfollow a user", "Also withdraws a request.")
            .AnswersNothing();
        user.MapAction(HttpMethods.Delete, "followers", "follower", PairAction.RemoveFollower)
            .Describe("removeFollower", "Remove a follower", "Without a block: they can follow again.")
            .AnswersNothing();
        user.MapAction(HttpMethods.Put, "requests", "from", PairAction.Accept)
            .Describe("acceptRequest", "Accept a follow request", "The follow dates from now.")
            .AnswersNothing()
            .Refuses(Refusal.RequestNotFound);
        user.MapAction(HttpMethods.Delete, "requests", "from", PairAction.Reject)
            .Describe("rejectRequest", "Reject a follow request", "They can ask again.")
            .AnswersNothing();
        user.MapAction(HttpMethods.Put, "blocks", "target", PairAction.Block)
            .Describe(
                "block",
                "Block a user",
                "Removes follows and requests both ways. To the blocked user, the blocker no longer exists."
            )
            .AnswersNothing()
            .Refuses(Refusal.InvalidParameter);
        user.MapAction(HttpMethods.Delete, "blocks", "target", PairAction.Unblock)
            .Describe("unblock", "Unblock a user", "Restores nothing.")
            .AnswersNothing();
        user.MapAction(HttpMethods.Put, "mutes", "target", PairAction.Mute)
            .Describe(
                "mute",
                "Mute a user",
                "Only sets `viewer.muting`, for the app's own feed. The muted user cannot tell. "
                    + "Muting again replaces the time at which it ends."
            )
            .Takes(Until)
            .AnswersNothing();
        user.MapAction(HttpMethods.Delete, "mutes", "target", PairAction.Unmute)
            .Describe("unmute", "Unmute a user", "Clears `viewer.muting`.")
            .AnswersNothing();
        user.MapBulk();
    }

    private static RouteHandlerBuilder MapAction(
        this IEndpointRouteBuilder routes,
        string method,
        string list,
        string other,
        PairAction action
    ) => routes.MapMethods($"/{list}/{{{other}}}", [method], new ActionHandler(action, other).ApplyAsync);

    /// <param name="parameter">The route parameter that names the other user.</param>
    private sealed class ActionHandler(PairAction action, string parameter)
    {
        public async Task<IResult> ApplyAsync(
            string user,
            HttpRequest request,
            Caller caller,
            Admission admission,
            PairWriter pairs,
            CancellationToken ct
        )
        {
            var other = (string)request.RouteValues[parameter]!;
            var actor = await admission.ActorAsync(caller, user, ct);
            var terms = new PairTerms
            {
                Limits = admission.LimitsOf(caller),
                Ends = action == PairAction.Mute ? [ReadEnd(request)] : null,
            };
            var outcome = (await pairs.ApplyAsync(actor, action, [caller.Name(other)], terms, ct))[0];
            if (outcome.Refusal is { } refusal)
            {
                throw new RefusedException(refusal, Explain(refusal, other, terms.Limits))
                {
                    RetryAfter = outcome.RetryAfter,
                };
            }

            if (action != PairAction.Follow)
            {
                return TypedResults.NoContent();
            }

            var state = outcome.After.Has(Pair.Following) ? FollowState.Following : FollowState.Requested;
            return TypedResults.Json(new FollowResponse(state), PublicJson.Options);
        }

        private static DateTime? ReadEnd(HttpRequest request)
        {
            var until = Until.Read(request);
            if (until <= DateTime.UtcNow)
            {
                throw new RefusedException(Refusal.InvalidParameter, $"'{Until.Name}' must be in the future.");
            }

            return until;
        }

        private string Explain(Refusal refusal, string other, FollowLimits? limits) =>
            refusal switch
            {
                Refusal.UserNotFound => RefusedException.UserNotFound(other).Message,
                Refusal.Blocked => $"Unblock {RefusedException.Quote(other)} before following them.",
                Refusal.RequestNotFound => $"There is no request from {RefusedException.Quote(other)}.",
                Refusal.SelfFollow or Refusal.InvalidParameter => $"Users cannot {Option.Name(action)} themselves.",
                Refusal.FollowLimit => $"A user may follow {limits!.Following} accounts, waiting requests included.",
                Refusal.RateLimited => $"A user may make {limits!.PerDay} follows and requests in 24 hours.",
                _ => throw new ArgumentOutOfRangeException(nameof(refusal)),
            };
    }
}
