using Social.Api.Auth;
using Social.Api.Http;
using Social.Domain;
using Social.Infrastructure.Profiles;
using Social.Infrastructure.Profiles.Remote;

namespace Social.Api.Remote;

internal static class SectionRoutes
{
    public static void MapSections(this IEndpointRouteBuilder api) =>
        api.MapDelete("/users/{user}/sections/{name}", ForgetAsync)
            .WithTags("Users")
            .Describe(
                "forgetSection",
                "Forget a user's remote section",
                "For admins. The other system says that a value changed, "
                    + "and every node and Redis forget it within a second."
            )
            .WithMetadata(PathUser.MostFollowed)
            .AnswersNothing()
            .Refuses(Refusal.InvalidParameter, Refusal.Forbidden, Refusal.UserNotFound);

    private static async Task<IResult> ForgetAsync(
        string user,
        string name,
        Caller caller,
        SectionRegistry sections,
        SectionVersions versions,
        CancellationToken ct
    )
    {
        caller.RequireAdmin();
        if (sections.Find(name.Trim()) is not RemoteSection section)
        {
            throw new RefusedException(
                Refusal.InvalidParameter,
                $"{RefusedException.Quote(name)} is not a remote section, so there is nothing to forget."
            );
        }

        var owner = caller.Name(user) ?? throw RefusedException.UserNotFound(user);
        await versions.ForgetAsync(owner, section, ct);
        return TypedResults.NoContent();
    }
}
