using System.Buffers;
using System.Text;
using Social.Api.Auth;
using Social.Api.Http;
using Social.Api.Users;
using Social.Domain;
using Social.Domain.Relationships;
using Social.Infrastructure.Profiles;
using Social.Infrastructure.Suggestions;
using static Social.Api.Users.UserParameters;

namespace Social.Api.Suggestions;

// For the OpenAPI document. UserPresenter writes the items.

/// <summary>People whom a user might follow, best first.</summary>
internal sealed record SuggestionsResponse(SuggestionItem[] Items);

/// <summary>A suggested user.</summary>
internal sealed record SuggestionItem : UserResponse
{
    public required SuggestionReason Reason { get; init; }
}

internal static class SuggestionRoutes
{
    private const int DefaultLimit = 10;

    private const string Example = """
        { "items": [{ "id": "42", "handle": "River_Otter", "displayName": "River Otter", "avatarUrl": null,
            "verified": false, "private": false,
            "viewer": { "following": false, "followedBy": true, "requested": false, "requestedBy": false,
            "blocking": false, "muting": false },
            "reason": "followsYou" }] }
        """;

    private static readonly QueryParameter<int?> Limit = QueryParameter.Number(
        "limit",
        least: 1,
        most: 100,
        $"How many to suggest at most; {DefaultLimit} by default."
    );

    private static readonly Dictionary<SuggestionReason, byte[]> ReasonMembers = Enum.GetValues<SuggestionReason>()
        .ToDictionary(reason => reason, reason => Encoding.UTF8.GetBytes($",\"reason\":\"{Option.Name(reason)}\""));

    public static void MapSuggestions(this IEndpointRouteBuilder api)
    {
        var user = api.MapGroup("/users/{user}")
            .WithTags("Suggestions")
            .Refuses(Refusal.Forbidden, Refusal.UserNotFound);
        user.MapGet("/suggestions", SuggestAsync)
            .Describe(
                "listSuggestions",
                "Suggest people to follow",
                "For the user and admins. Nobody in it is followed, requested, blocked, muted or dismissed. "
                    + "The user's own followers come first, and fill at most a third of `limit`."
            )
            .Takes(Limit, Sections)
            .Answers<SuggestionsResponse>(Example);
        user.MapDelete("/suggestions/{target}", DismissAsync)
            .Describe("dismissSuggestion", "Never suggest a user again", "The dismissed user cannot tell.")
            .AnswersNothing()
            .Refuses(Refusal.InvalidParameter, Refusal.Suspended);
    }

    private static async Task<IResult> SuggestAsync(
        string user,
        HttpRequest request,
        Caller caller,
        Admission admission,
        Suggester suggester,
        SectionRegistry sections,
        CancellationToken ct
    )
    {
        var limit = Limit.Read(request) ?? DefaultLimit;
        var includes = sections.Parse(Sections.Read(request));
        var owner = await admission.AdmitAsync(caller, user, Access.Own, ct);
        var page = await suggester.SuggestAsync(owner, limit, ct);
        var presenter = await UserPresenter.LoadAsync([.. page.Select(row => row.User)], includes, ct);
        return new JsonAnswer(output =>
        {
            output.Write("{\"items\":"u8);
            presenter.WriteAll(output, moreMembers: index => ReasonMembers[page[index].Reason]);
            output.Write("}"u8);
        });
    }

    private static async Task<IResult> DismissAsync(
        string user,
        string target,
        Caller caller,
        Admission admission,
        DismissalWriter dismissals,
        CancellationToken ct
    )
    {
        var actor = await admission.ActorAsync(caller, user, ct);
        if (!await dismissals.TryAddAsync(actor, caller.Name(target), ct))
        {
            throw RefusedException.UserNotFound(target);
        }

        return TypedResults.NoContent();
    }
}
