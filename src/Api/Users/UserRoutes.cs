using System.Buffers;
using Social.Api.Auth;
using Social.Api.Http;
using Social.Api.Settings;
using Social.Domain;
using Social.Domain.Relationships;
using Social.Domain.Users;
using Social.Infrastructure;
using Social.Infrastructure.Changes;
using Social.Infrastructure.Follows;
using Social.Infrastructure.Lists;
using Social.Infrastructure.Profiles;
using Social.Infrastructure.Users;
using static Social.Api.Paging.PageParameters;
using static Social.Api.Users.UserParameters;

namespace Social.Api.Users;

internal static class UserRoutes
{
    private static readonly NamesParameter Ids = new(most: 100);

    public static void MapUsers(this IEndpointRouteBuilder api)
    {
        var users = api.MapGroup("/users").WithTags("Users");
        users
            .MapGet("/{user}", GetAsync)
            .Describe("getUser", "Get a user", "The summary, and only those profile sections that `include` names.")
            .WithMetadata(PathUser.MostFollowed)
            .Takes(Sections)
            .Answers<UserResponse>(Examples.UserWithProfile)
            .Refuses(Refusal.UserNotFound);
        users
            .MapGet("", FindAsync)
            .Describe(
                "findUsers",
                "Get many users, or search",
                "With `ids`, the users in the order asked. "
                    + "With `q`, a page by handle or by relevance. In both, an exact handle comes first."
            )
            .Takes([Ids.Parameter, UserSearch.Term, Limit, After, Sections, .. UserSearch.Options])
            .Answers<UsersResponse>(Examples.Users)
            .Refuses(Refusal.InvalidCursor);
        users
            .MapPut("/{user}", PutAsync)
            .Describe(
                "putUser",
                "Create or replace a user",
                "A field left out goes back to its default, "
                    + "except `verified`, `private`, `listVisibility`, `hideCounts` and `discoverable`."
            )
            .WithMetadata(new PathUser("me", $"`me`, or the app's own id for the user: {UserId.Rule}."))
            .Reads<UserBody>(Examples.UserBody)
            .Answers<UserResponse>(Examples.User)
            .Answers<UserResponse>(Examples.User, StatusCodes.Status201Created)
            .Refuses(Refusal.InvalidParameter, Refusal.Forbidden, Refusal.Suspended, Refusal.HandleTaken);
        users
            .MapPatch("/{user}", PatchAsync)
            .Describe(
                "patchUser",
                "Change some of a user's fields",
                "A JSON merge patch: objects merge, and null puts a field back to its default. "
                    + "So send only what is to change: `\"private\": null` makes the account public."
            )
            .Reads<UserPatch>(Examples.UserPatch, "application/merge-patch+json", "application/json")
            .Answers<UserResponse>(Examples.User)
            .Refuses(Refusal.Forbidden, Refusal.Suspended, Refusal.UserNotFound, Refusal.HandleTaken);
        users
            .MapDelete("/{user}", DeleteAsync)
            .Describe(
                "deleteUser",
                "Delete a user",
                "Removes the user's data and edges, and corrects everyone's counts. "
                    + "Blocks on the user come back if the id does."
            )
            .AnswersNothingOrAccepts()
            .Refuses(Refusal.Forbidden, Refusal.Suspended, Refusal.UserNotFound);
    }

    private static async Task<IResult> GetAsync(
        string user,
        HttpRequest request,
        Caller caller,
        Admission admission,
        SectionRegistry sections,
        CancellationToken ct
    )
    {
        var includes = sections.Parse(Sections.Read(request));
        var owner = await admission.AdmitAsync(caller, user, Access.Summary, ct);
        var presenter = await UserPresenter.LoadAsync([owner], includes, ct);
        return new JsonAnswer(output => presenter.Write(output, 0));
    }

    private static Task<IResult> FindAsync(
        HttpRequest request,
        Caller caller,
        Admission admission,
        SectionRegistry sections,
        ListReader lists,
        ListTotals totals,
        CancellationToken ct
    )
    {
        var includes = sections.Parse(Sections.Read(request));
        var ids = Ids.Read(request);
        var isSearch = UserSearch.IsAskedFor(request);
        if (ids is not null && !isSearch)
        {
            return GetManyAsync(ids, includes, caller, admission, ct);
        }

        if (ids is null && isSearch)
        {
            return new UserSearch(admission, lists, totals).AnswerAsync(request, caller, includes, ct);
        }

        throw new RefusedException(Refusal.InvalidParameter, "Give either 'ids' or 'q'.");
    }

    private static async Task<IResult> GetManyAsync(
        string[] names,
        IReadOnlyList<Include> includes,
        Caller caller,
        Admission admission,
        CancellationToken ct
    )
    {
        var (_, found) = await admission.FindAsync(caller, names, ct);
        var presenter = await UserPresenter.LoadAsync([.. found.OfType<Seen>()], includes, ct);
        var missing = names.Where((_, index) => found[index] is null);
        return new JsonAnswer(output =>
        {
            output.Write("{\"items\":"u8);
            presenter.WriteAll(output);
            output.Write(",\"missing\":"u8);
            output.Write(PublicJson.Serialize(missing));
            output.Write("}"u8);
        });
    }

    private static async Task<IResult> PutAsync(
        string user,
        HttpRequest request,
        Caller caller,
        Admission admission,
        UserWriter writer,
        Pairs pairs,
        SocialSettings settings,
        CancellationToken ct
    )
    {
        caller.RequireToken();
        var isOwnAlias = user == "me" && caller.Id is not null;
        if (!UserId.IsValid(user) && !isOwnAlias)
        {
            throw new RefusedException(
                Refusal.InvalidParameter,
                $"{RefusedException.Quote(user)} is not a user id: {UserId.Rule}."
            );
        }

        var id = (await admission.ActorAsync(caller, user, ct)).Text;
        var body = await request.ReadObjectAsync();
        var rights = new UserRights(caller, settings.Auth);
        var (summary, created) = await writer.PutAsync(
            id,
            rights.Editor,
            current => rights.Allow(current, UserJson.Replace(id, current, body)),
            ct
        );
        if (created)
        {
            var path = $"{ApiPaths.Root}/users/{Uri.EscapeDataString(id)}";
            request.HttpContext.Response.Headers.Location = request.ReferenceTo(path);
        }

        var status = created ? StatusCodes.Status201Created : StatusCodes.Status200OK;
        return await ShowAsync(summary, status, caller, admission, pairs, ct);
    }

    private static async Task<IResult> PatchAsync(
        string user,
        HttpRequest request,
        Caller caller,
        Admission admission,
        UserWriter writer,
        Pairs pairs,
        SocialSettings settings,
        CancellationToken ct
    )
    {
        var actor = await admission.ActorAsync(caller, user, ct);
        var patch = await request.ReadObjectAsync();
        var rights = new UserRights(caller, settings.Auth);
        var summary = await writer.EditAsync(
            actor,
            rights.Editor,
            (id, current) => rights.Allow(current, UserJson.Patch(id, current, patch)),
            ct
        );
        return await ShowAsync(summary, StatusCodes.Status200OK, caller, admission, pairs, ct);
    }

    private static async Task<IResult> DeleteAsync(
        string user,
        HttpRequest request,
        Caller caller,
        Admission admission,
        UserRemover remover,
        Upkeep upkeep,
        SocialSettings settings,
        CancellationToken ct
    )
    {
        var actor = await admission.ActorAsync(caller, user, ct);
        var rights = new UserRights(caller, settings.Auth);
        rights.AllowDeletion();
        if (request.PrefersNotToWait())
        {
            await remover.BeginAsync(actor, rights.Editor, ct);
            return LongWork.Accept(request, upkeep);
        }

        await remover.DeleteAsync(actor, rights.Editor, ct);
        return TypedResults.NoContent();
    }

    private static async Task<IResult> ShowAsync(
        Summary written,
        int status,
        Caller caller,
        Admission admission,
        Pairs pairs,
        CancellationToken ct
    )
    {
        var viewer =
            caller.Id == written.Account.Id
                ? new Viewer(written.Key, caller.IsAdmin)
                : (await admission.FindAsync(caller, [], ct)).Viewer;
        var seen = await pairs.SeeAsync(viewer, [written], ct);
        var presenter = await UserPresenter.LoadAsync(seen, includes: [], ct);
        return new JsonAnswer(output => presenter.Write(output, 0), status);
    }
}
